import { Ctx, Query, Resolver } from "type-graphql";
import { VERSION } from "../base/version.js";
import { ServerInfo } from "../schema/server-info.js";
import type { ApiContext } from "./context.js";

@Resolver()
export class ServerInfoResolver {
  @Query(() => ServerInfo, { description: "What a client needs to know of this server." })
  server(@Ctx() { config, lake }: ApiContext): ServerInfo {
    const { rows: maxRows, windows: maxWindows } = config.limits;
    return { version: VERSION, now: lake.clock(), baseMap: config.server.baseMap ?? null, maxRows, maxWindows };
  }
}
