import type { z } from "zod";
import { SECOND } from "../base/time.js";
import { duration, httpUrl, section, text, wholeNumber } from "./values.js";

/** With this section the search index is Solr. */
export const solrSection = section({
  url: httpUrl,
  collection: text
    .refine(
      (name) => /^\w[\w.-]*$/.test(name),
      "must be a collection's name: letters, digits, dots, dashes and underscores",
    )
    .default("movelake"),
  username: text.optional(),
  password: text.optional(),
  replicas: wholeNumber(1, 100).default(1),
  interval: duration(100).default(10 * SECOND),
  timeout: duration(100).default(20 * SECOND),
});

export type SolrSettings = z.output<typeof solrSection>;
