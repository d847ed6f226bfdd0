import { type GraphQLFormattedError, getOperationAST, OperationTypeNode } from "graphql";
import { apiSchema } from "../resolvers/api.js";
import type { Services } from "../resolvers/context.js";
import { presentError } from "../resolvers/errors.js";
import { checkWrite } from "./access.js";
import { Admission } from "./admission.js";
import { Metrics } from "./metrics.js";
import { checkQueryCost } from "./query-cost.js";

/** The rules and the counters that all of a server's routes and sockets share. */
export class Gateway {
  readonly admission: Admission;
  readonly metrics: Metrics;

  constructor(readonly services: Services) {
    this.admission = new Admission(services.config);
    this.metrics = new Metrics(services, this.admission);
  }

  /** Throws unless the operation is within the limits, and is not a mutation from a caller who may not write. */
  checkOperation(query: unknown, operationName: unknown, authorization: unknown): OperationTypeNode | undefined {
    const { limits, server } = this.services.config;
    const document = typeof query === "string" ? checkQueryCost(apiSchema(), query, limits) : undefined;
    if (!document) return undefined;
    const name = typeof operationName === "string" && operationName !== "" ? operationName : undefined;
    const kind = getOperationAST(document, name)?.operation;
    if (kind === OperationTypeNode.MUTATION) checkWrite(authorization, server);
    return kind;
  }

  present(error: unknown): GraphQLFormattedError {
    const presented = presentError(error, this.services.lake.logger);
    this.metrics.countError(presented.extensions?.code);
    return presented;
  }
}
