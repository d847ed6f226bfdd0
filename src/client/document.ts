import { MovelakeError } from "./errors.js";
import { SIGNATURES } from "./schema.generated.js";
import type { AnySelection } from "./selection.js";
import type { Signature } from "./signatures.js";

/** GraphQL text and its variables: the body of a request, and what a playground takes. */
export interface Document {
  query: string;
  variables: Record<string, unknown>;
}

export type Root = "Query" | "Mutation" | "Subscription";

export interface SelectedField {
  /** `field` or `alias: field`. */
  key: string;
  /** The name that the answer has it under. */
  name: string;
  signature: Signature | undefined;
  args: AnySelection;
  children: AnySelection;
}

const KEY = /^(?:([_A-Za-z]\w*): )?([_A-Za-z]\w*)$/;

export function selectedFields(type: string, selection: AnySelection): SelectedField[] {
  return Object.entries(selection)
    .filter(([key, value]) => key !== "$" && value)
    .map(([key, value]) => {
      const [, alias, field] = KEY.exec(key) ?? [];
      if (!field) throw new MovelakeError("BAD_ARGUMENT", `${JSON.stringify(key)} is not a field's name.`);
      const children = (value === true ? {} : value) as AnySelection;
      const args = (children.$ ?? {}) as AnySelection;
      return { key, name: alias ?? field, signature: SIGNATURES[type]?.[field], args, children };
    });
}

/** Every argument becomes a variable, so no value is ever written into the text. */
export function documentOf(root: Root, selection: AnySelection): Document {
  const variables: Record<string, unknown> = {};
  const declarations: string[] = [];

  const bind = ({ key, signature }: SelectedField, argument: string, value: unknown): string => {
    const type = signature?.args?.[argument];
    if (typeof type !== "string") throw new MovelakeError("BAD_ARGUMENT", `"${key}" has no argument "${argument}".`);
    let variable = argument;
    for (let count = 2; Object.hasOwn(variables, variable); count++) variable = `${argument}${count}`;
    variables[variable] = value;
    declarations.push(`$${variable}: ${type}`);
    return `${argument}: $${variable}`;
  };

  const block = (type: string, fields: AnySelection, indent: string): string => {
    const lines = selectedFields(type, fields).map((field) => {
      const given = Object.entries(field.args).filter(([, value]) => value !== undefined);
      const args = parenthesised(given.map(([argument, value]) => bind(field, argument, value)));
      return `${indent}  ${field.key}${args}${block(field.signature?.type ?? "", field.children, `${indent}  `)}\n`;
    });
    return lines.length > 0 ? ` {\n${lines.join("")}${indent}}` : "";
  };

  const body = block(root, selection, "");
  if (!body) throw new MovelakeError("BAD_ARGUMENT", "The selection is empty. Name at least one field.");
  const head = `${root.toLowerCase()} ${parenthesised(declarations)}`.trimEnd();
  return { query: `${head}${body}`, variables };
}

function parenthesised(items: readonly string[]): string {
  return items.length > 0 ? `(${items.join(", ")})` : "";
}
