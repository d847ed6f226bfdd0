// The part of solr-client 0.9 that we use. The package has no types.
declare module "solr-client" {
  import type { ClientRequest } from "node:http";

  export type Callback = (error: (Error & { statusCode?: number }) | null, reply: unknown) => void;

  export interface Client {
    basicAuth(username: string, password: string): Client;
    post(handler: string, form: string, callback: Callback): ClientRequest;
    update(commands: object, parameters: object, callback: Callback): ClientRequest;
  }

  interface Options {
    host: string;
    port: string;
    path: string;
    core: string;
    secure: boolean;
    ipVersion: 4 | 6;
    solrVersion: string;
  }

  const solrClient: { createClient(options: Options): Client };
  export default solrClient;
}
