import { createHash } from "node:crypto";
import { strToU8, zipSync } from "fflate";
import type { SolrConnection } from "./connection.js";

const FILTERED = 'type="string" indexed="true" stored="true" docValues="true"';
const WORDS = 'type="string" indexed="true" stored="false" multiValued="true"';

/** docs/search.md describes each of these. */
export const SOLR_FIELDS = {
  key: 'type="string" indexed="true" stored="true" required="true"',
  lake: FILTERED,
  kind: FILTERED,
  feed: FILTERED,
  id: 'type="string" indexed="true" stored="true"',
  name: 'type="text" indexed="true" stored="true"',
  description: 'type="text" indexed="true" stored="true"',
  text: 'type="text" indexed="true" stored="false"',
  route: `${FILTERED} multiValued="true"`,
  vehicle_id: FILTERED,
  destination: FILTERED,
  next_station: FILTERED,
  delayed: FILTERED,
  date: FILTERED,
  time: 'type="instant" indexed="true" stored="true" docValues="true"',
  latitude: 'type="double" indexed="false" stored="true" docValues="true"',
  longitude: 'type="double" indexed="false" stored="true" docValues="true"',
  position: 'type="point" indexed="true" stored="false" docValues="true" useDocValuesAsStored="false"',
  words: WORDS,
  name_words: WORDS,
  folded_name: 'type="string" indexed="true" stored="false"',
  sort_key: 'type="string" indexed="false" stored="false" docValues="true" useDocValuesAsStored="false"',
  stamp: 'type="string" indexed="true" stored="false" docValues="true" useDocValuesAsStored="false"',
  slot: 'type="long" indexed="true" stored="false" docValues="true" useDocValuesAsStored="false"',
  _version_: 'type="long" indexed="false" stored="false" docValues="true"',
};

const SCHEMA = `<?xml version="1.0" encoding="UTF-8"?>
<schema name="movelake" version="1.6">
  <uniqueKey>key</uniqueKey>
  <fieldType name="string" class="solr.StrField" sortMissingLast="true"/>
  <fieldType name="long" class="solr.LongPointField"/>
  <fieldType name="double" class="solr.DoublePointField"/>
  <fieldType name="instant" class="solr.DatePointField" sortMissingLast="true"/>
  <fieldType name="point" class="solr.LatLonPointSpatialField"/>
  <fieldType name="text" class="solr.TextField">
    <analyzer>
      <tokenizer name="standard"/>
      <filter name="asciiFolding"/>
      <filter name="lowercase"/>
    </analyzer>
  </fieldType>
${Object.entries(SOLR_FIELDS)
  .map(([name, attributes]) => `  <field name="${name}" ${attributes}/>`)
  .join("\n")}
</schema>
`;

const SOLR_CONFIG = `<?xml version="1.0" encoding="UTF-8"?>
<config>
  <luceneMatchVersion>9.0</luceneMatchVersion>
  <schemaFactory class="ClassicIndexSchemaFactory"/>
  <directoryFactory name="DirectoryFactory" class="solr.NRTCachingDirectoryFactory"/>
  <updateHandler class="solr.DirectUpdateHandler2">
    <updateLog/>
    <autoCommit>
      <maxTime>15000</maxTime>
      <openSearcher>false</openSearcher>
    </autoCommit>
  </updateHandler>
  <query>
    <filterCache maxRamMB="32" autowarmCount="0"/>
  </query>
  <requestHandler name="/select" class="solr.SearchHandler">
    <lst name="defaults">
      <str name="df">text</str>
      <str name="echoParams">none</str>
    </lst>
  </requestHandler>
</config>
`;

const CONFIG_PREFIX = "movelake-";
// Named after its content, so that uploading it never changes the schema under a collection that exists.
const CONFIG_NAME = CONFIG_PREFIX + createHash("sha256").update(SCHEMA).update(SOLR_CONFIG).digest("hex").slice(0, 8);

async function exists(solr: SolrConnection): Promise<boolean> {
  const { collections } = await solr.collections<{ collections: string[] }>({ action: "LIST" });
  return collections.includes(solr.settings.collection);
}

/** Does nothing when the collection is there, even if another process is only just making it. */
export async function createCollection(solr: SolrConnection): Promise<void> {
  if (await exists(solr)) return;
  const { collection: name, replicas: replicationFactor } = solr.settings;
  try {
    const zip = zipSync({ "schema.xml": strToU8(SCHEMA), "solrconfig.xml": strToU8(SOLR_CONFIG) });
    // A rival's upload may get in the way of ours, and serves as well. If there is none, CREATE says so.
    const failure = await solr.uploadConfigSet(CONFIG_NAME, zip).catch((error: unknown) => error);
    await solr
      .collections({ action: "CREATE", name, numShards: 1, replicationFactor, "collection.configName": CONFIG_NAME })
      .catch((error: unknown) => Promise.reject(failure ?? error));
  } catch (error) {
    if (!(await exists(solr))) throw error;
  }
}

export async function deleteCollection(solr: SolrConnection): Promise<void> {
  if (!(await exists(solr))) return;
  const { collection } = solr.settings;
  type Status = { cluster: { collections: Record<string, { configName: string }> } };
  const { cluster } = await solr.collections<Status>({ action: "CLUSTERSTATUS", collection });
  if (!cluster.collections[collection]?.configName.startsWith(CONFIG_PREFIX)) throw solr.foreignCollection();
  await solr.collections({ action: "DELETE", name: collection });
}
