// Turns a GraphQL schema into the TypeScript that src/client/selection.ts and document.ts work from.
import {
  buildSchema,
  getNamedType,
  isCompositeType,
  isEnumType,
  isInputObjectType,
  isListType,
  isNonNullType,
  isScalarType,
} from "graphql";

const SCALARS = {
  ID: "string",
  String: "string",
  Int: "number",
  Float: "number",
  SafeInt: "number",
  Boolean: "boolean",
  Date: "string",
  DateTime: "string",
  Duration: "string",
};
const INPUT_SCALARS = { ...SCALARS, DateTime: "string | globalThis.Date" };

function typeText(type, isInput) {
  if (!isNonNullType(type)) return `${presentTypeText(type, isInput)} | null`;
  return presentTypeText(type.ofType, isInput);
}

function presentTypeText(type, isInput) {
  if (isListType(type)) return `${isInput ? "ReadonlyArray" : "Array"}<${typeText(type.ofType, isInput)}>`;
  return isScalarType(type) ? ((isInput ? INPUT_SCALARS : SCALARS)[type.name] ?? "unknown") : type.name;
}

function comment({ description, deprecationReason }, indent) {
  const text = [description, deprecationReason && `@deprecated ${deprecationReason}`].filter(Boolean).join(" ");
  return text ? [`${indent}/** ${text.replaceAll("*/", "*\\/").replace(/\s*\n\s*/g, " ")} */`] : [];
}

function inputLines(input, indent) {
  const type = typeText(input.type, true);
  const isRequired = isNonNullType(input.type) && input.defaultValue === undefined;
  return [...comment(input, indent), `${indent}${input.name}${isRequired ? `: ${type}` : `?: ${type} | undefined`};`];
}

const fieldsOf = (type) => Object.values(type.getFields?.() ?? {});

function declaration(type) {
  if (isEnumType(type)) {
    const names = type.getValues().map(({ name }) => `"${name}"`);
    return [`export type ${type.name} = ${names.join(" | ")};`];
  }
  const members = isInputObjectType(type)
    ? fieldsOf(type).flatMap((field) => inputLines(field, "  "))
    : [
        `  __typename: "${type.name}";`,
        ...fieldsOf(type).flatMap((field) => [
          ...comment(field, "  "),
          `  ${field.name}: ${typeText(field.type, false)};`,
        ]),
      ];
  return [`export interface ${type.name} {`, ...members, "}"];
}

function argumentLines(type) {
  const lines = fieldsOf(type)
    .filter(({ args }) => args.length > 0)
    .flatMap(({ name, args }) => [`    ${name}: {`, ...args.flatMap((arg) => inputLines(arg, "      ")), "    };"]);
  return lines.length > 0 ? [`  ${type.name}: {`, ...lines, "  };"] : [];
}

function signatureLines(type) {
  const lines = fieldsOf(type)
    .filter((field) => field.args.length > 0 || isCompositeType(getNamedType(field.type)))
    .map((field) => {
      const args = field.args.map((arg) => `${arg.name}: "${arg.type}"`).join(", ");
      return `    ${field.name}: { type: "${getNamedType(field.type)}"${args && `, args: { ${args} }`} },`;
    });
  return lines.length > 0 ? [`  ${type.name}: {`, ...lines, "  },"] : [];
}

export function clientTypesOf(sdl) {
  const schema = buildSchema(sdl);
  const types = Object.values(schema.getTypeMap())
    .filter((type) => !type.name.startsWith("__") && !isScalarType(type))
    .sort((a, b) => (a.name < b.name ? -1 : 1));
  const objects = types.filter(isCompositeType);
  const absentRoots = ["Mutation", "Subscription"].filter((name) => !schema.getType(name));
  return [
    '// Written by "npm run generate" from schema.graphql. Don\'t edit.',
    'import type { Signatures } from "./signatures.js";',
    "",
    ...types.flatMap((type) => [...comment(type, ""), ...declaration(type), ""]),
    ...absentRoots.flatMap((name) => [`export interface ${name} {`, `  __typename: "${name}";`, "}", ""]),
    "/** The arguments of each field that has any, by type and field. */",
    "export interface FieldArguments {",
    ...objects.flatMap(argumentLines),
    "}",
    "",
    "export const SIGNATURES: Signatures = {",
    ...objects.flatMap(signatureLines),
    "};",
    "",
  ].join("\n");
}
