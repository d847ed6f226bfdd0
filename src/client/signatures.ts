/** What writing a document needs to know of a field: its named type, and its arguments' types as GraphQL spells them. */
export interface Signature {
  type: string;
  args?: Readonly<Record<string, string>>;
}

/** By type and field. Plain fields without arguments are left out. */
export type Signatures = Readonly<Record<string, Readonly<Record<string, Signature>>>>;
