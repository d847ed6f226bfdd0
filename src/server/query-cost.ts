import {
  type DocumentNode,
  type FragmentDefinitionNode,
  GraphQLError,
  type GraphQLNamedType,
  type GraphQLSchema,
  getNamedType,
  getNullableType,
  isIntrospectionType,
  isListType,
  isObjectType,
  Kind,
  parse,
  type SelectionSetNode,
  visit,
} from "graphql";
import { UserError } from "../base/errors.js";
import type { Config } from "../config/config.js";

// Validation compares fields pairwise, so these are checked before it.
const MAX_TOKENS = 20_000;
const MAX_FIELDS = 1000;
// A field of Query is at least one scan of the lake. A list is reckoned at ten items.
const ROOT_FIELD_COST = 1000;
const LIST_FACTOR = 10;
// The standard introspection query has about 230.
const MAX_INTROSPECTED_FIELDS = 500;
const MAX_VARIABLE_NESTING = 100;

interface Measure {
  depth: number;
  cost: number;
}

const tooLarge = (fault: string): UserError =>
  new UserError("LIMIT_EXCEEDED", `${fault} Split it into smaller queries.`);

function parseBounded(query: string): DocumentNode | undefined {
  try {
    return parse(query, { maxTokens: MAX_TOKENS, noLocation: true });
  } catch (error) {
    if (error instanceof RangeError) throw tooLarge("The query is nested too deeply to read.");
    if (error instanceof GraphQLError && error.message.includes(`${MAX_TOKENS} tokens`)) {
      throw tooLarge(`The query has more than ${MAX_TOKENS} tokens.`);
    }
    return undefined;
  }
}

/** Every alias and every use of a fragment counts. Each fragment is measured once, however often it is used. */
function measurer(schema: GraphQLSchema, document: DocumentNode) {
  const roots = new Set([schema.getQueryType(), schema.getMutationType(), schema.getSubscriptionType()]);
  const fragments = new Map<string, FragmentDefinitionNode | Measure>();
  for (const each of document.definitions)
    if (each.kind === Kind.FRAGMENT_DEFINITION) fragments.set(each.name.value, each);

  const ofFragment = (name: string): Measure => {
    const fragment = fragments.get(name) ?? { depth: 0, cost: 0 };
    if (!("kind" in fragment)) return fragment;
    // A fragment that uses itself is left for validation to refuse.
    fragments.delete(name);
    const measure = ofSelections(fragment.selectionSet, schema.getType(fragment.typeCondition.name.value));
    fragments.set(name, measure);
    return measure;
  };

  const ofSelections = (set: SelectionSetNode | undefined, parent: GraphQLNamedType | null | undefined): Measure => {
    const parts = (set?.selections ?? []).map((selection): Measure => {
      if (selection.kind === Kind.FRAGMENT_SPREAD) return ofFragment(selection.name.value);
      if (selection.kind === Kind.INLINE_FRAGMENT) return ofSelections(selection.selectionSet, parent);
      // Introspection is deep by nature, reads no data, and has a validation rule of its own.
      if (/^__(schema|type)$/.test(selection.name.value)) {
        // That rule doesn't count aliases, which multiply through fragments.
        if (ofSelections(selection.selectionSet, undefined).cost > MAX_INTROSPECTED_FIELDS) {
          throw tooLarge(
            `With its fragments written out, the introspection has more than ${MAX_INTROSPECTED_FIELDS} fields.`,
          );
        }
        return { depth: 1, cost: 10 * ROOT_FIELD_COST };
      }
      const isData = isObjectType(parent) && !isIntrospectionType(parent);
      const type = isData ? parent.getFields()[selection.name.value]?.type : undefined;
      const inner = ofSelections(selection.selectionSet, getNamedType(type));
      const own = type && isObjectType(parent) && roots.has(parent) ? ROOT_FIELD_COST : 1;
      return { depth: inner.depth + 1, cost: own + inner.cost * (isListType(getNullableType(type)) ? LIST_FACTOR : 1) };
    });
    return {
      depth: parts.reduce((most, part) => Math.max(most, part.depth), 0),
      cost: parts.reduce((sum, part) => sum + part.cost, 0),
    };
  };
  return ofSelections;
}

/** Undeclared variables pass validation however deep they are, and copying them would overflow the stack. */
export function checkVariables(value: unknown, depth = 1): void {
  if (typeof value !== "object" || value === null) return;
  if (depth > MAX_VARIABLE_NESTING) {
    throw new UserError("LIMIT_EXCEEDED", `The variables are nested more than ${MAX_VARIABLE_NESTING} levels deep.`);
  }
  for (const inner of Object.values(value)) checkVariables(inner, depth + 1);
}

/** Refuses a query that is too long, deep or costly. Undefined for one with a syntax error, which is reported later. */
export function checkQueryCost(
  schema: GraphQLSchema,
  query: string,
  limits: Config["limits"],
): DocumentNode | undefined {
  const document = parseBounded(query);
  if (!document) return undefined;
  let fields = 0;
  const count = (): void => {
    if (++fields > MAX_FIELDS) throw tooLarge(`The query has more than ${MAX_FIELDS} fields.`);
  };
  visit(document, { Field: count, FragmentSpread: count, InlineFragment: count });
  const measure = measurer(schema, document);
  // Validation also walks the fragments that nothing uses.
  for (const each of document.definitions) {
    if (each.kind === Kind.FRAGMENT_DEFINITION)
      measure(each.selectionSet, schema.getType(each.typeCondition.name.value));
  }
  for (const operation of document.definitions.filter((each) => each.kind === Kind.OPERATION_DEFINITION)) {
    const { depth, cost } = measure(operation.selectionSet, schema.getRootType(operation.operation));
    if (depth > limits.depth)
      throw tooLarge(`The query is ${depth} levels deep, and \`limits.depth\` is ${limits.depth}.`);
    if (cost > limits.cost) throw tooLarge(`The query costs ${cost}, and \`limits.cost\` is ${limits.cost}.`);
  }
  return document;
}
