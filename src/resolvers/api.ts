import "reflect-metadata";
import { type FormattedExecutionResult, type GraphQLSchema, graphql, isObjectType } from "graphql";
import { buildSchemaSync } from "type-graphql";
import { badArgument } from "./arguments.js";
import { createContext, type Services } from "./context.js";
import { DelayPredictionResolver } from "./delay-predictions.js";
import { EmissionResolver } from "./emissions.js";
import { presentError } from "./errors.js";
import { FeedResolver } from "./feeds.js";
import { ForecastResolver } from "./forecasts.js";
import { LinkResolver } from "./links.js";
import { guardLists } from "./long-lists.js";
import { ModelResolver } from "./models.js";
import { PunctualityResolver } from "./punctuality.js";
import { SearchResolver } from "./search.js";
import { ServerInfoResolver } from "./server-info.js";
import { StationResolver } from "./stations.js";
import { StopVisitResolver, VehicleDelayResolver } from "./stop-visits.js";
import { TransitResolver } from "./transit.js";
import { TRANSIT_LINK_RESOLVERS } from "./transit-links.js";
import { UtilisationResolver } from "./utilisation.js";
import { VehicleResolver } from "./vehicles.js";
import { WeatherResolver } from "./weather.js";

const RESOLVERS = [
  ServerInfoResolver,
  FeedResolver,
  VehicleResolver,
  LinkResolver,
  PunctualityResolver,
  StopVisitResolver,
  VehicleDelayResolver,
  DelayPredictionResolver,
  ModelResolver,
  ForecastResolver,
  SearchResolver,
  StationResolver,
  UtilisationResolver,
  WeatherResolver,
  EmissionResolver,
  TransitResolver,
  ...TRANSIT_LINK_RESOLVERS,
  // One line for each subject.
] as const;

const ROOT_DESCRIPTIONS: Record<string, string> = {
  Query: "Questions about the past and the present. Quantities are SI unless the name gives the unit. Unknown is null.",
  Mutation: "Changes. Over HTTP they need the write token.",
  Subscription: "Live data, over WebSocket with the graphql-ws protocol.",
};

let schema: GraphQLSchema | undefined;

/** A subscription that is sent like a query is executed once, without an event to answer from. */
function requireEvents(built: GraphQLSchema): void {
  for (const field of Object.values(built.getSubscriptionType()?.getFields() ?? {})) {
    const resolve = field.resolve!;
    field.resolve = (event, ...rest) => {
      if (event !== undefined) return resolve(event, ...rest);
      throw badArgument("A subscription needs a WebSocket: connect to a server's /graphql with a graphql-ws client.");
    };
  }
}

export function apiSchema(): GraphQLSchema {
  if (schema) return schema;
  // type-graphql wants a publisher once there are subscriptions, but each of ours brings its own stream.
  const pubSub = { publish: () => undefined, subscribe: () => [] as never };
  schema = buildSchemaSync({ resolvers: RESOLVERS, pubSub, validate: false, skipCheck: true });
  for (const [name, description] of Object.entries(ROOT_DESCRIPTIONS)) {
    const type = schema.getType(name);
    if (isObjectType(type)) type.description = description;
  }
  guardLists(schema);
  requireEvents(schema);
  return schema;
}

/** Answers a query or mutation without a server. */
export async function runOperation(
  services: Services,
  source: string,
  variableValues?: Record<string, unknown>,
): Promise<FormattedExecutionResult> {
  const contextValue = createContext(services, true);
  const { data, errors } = await graphql({ schema: apiSchema(), source, variableValues, contextValue });
  return {
    ...(data === undefined ? {} : { data }),
    ...(errors ? { errors: errors.map((error) => presentError(error, services.lake.logger)) } : {}),
  };
}
