import type { FieldArguments } from "./schema.generated.js";

interface GraphQLObject {
  __typename: string;
}

/** A field's type without its lists and nulls. */
type Named<V> = V extends readonly (infer Item)[] ? Named<Item> : NonNullable<V>;

type ArgumentsOf<T, F> = T extends { __typename: infer Name extends keyof FieldArguments }
  ? F extends keyof FieldArguments[Name]
    ? FieldArguments[Name][F]
    : never
  : never;

type WithArguments<A> = [A] extends [never] ? unknown : Partial<A> extends A ? { $?: A } : { $: A };

type FieldSelection<V, A> = [Named<V>] extends [GraphQLObject]
  ? Selection<Named<V>> & WithArguments<A>
  : [A] extends [never]
    ? true
    : (Partial<A> extends A ? true : never) | { $: A };

/**
 * The fields to ask of a type: `true` for a value, a nested selection for an object, and `$` for a field's arguments.
 * The key `"name: field"` asks for a field under another name, as in GraphQL.
 */
export type Selection<T> = { [F in keyof T]?: FieldSelection<T[F], ArgumentsOf<T, F>> } & {
  [F in keyof T & string as `${string}: ${F}`]?: FieldSelection<T[F], ArgumentsOf<T, F>>;
};

type FieldOf<Key> = Key extends `${string}: ${infer Field}` ? Field : Key;
type NameOf<Key> = Key extends "$" ? never : Key extends `${infer Alias}: ${string}` ? Alias : Key;

type SelectedValue<V, S> = V extends readonly (infer Item)[]
  ? SelectedValue<Item, S>[]
  : V extends GraphQLObject
    ? Selected<V, S>
    : V;

/** What the selection `S` of the type `T` answers with. */
export type Selected<T, S> = {
  -readonly [Key in keyof S as NameOf<Key>]: SelectedValue<T[FieldOf<Key> & keyof T], S[Key]>;
} & {};

/** TypeScript lets an inferred type have keys that its constraint lacks. This makes a misspelt one an error. */
export type OnlyKnown<T, S, A = never> = {
  [Key in keyof S]: Key extends "$"
    ? [A] extends [never]
      ? never
      : { [Name in keyof S[Key]]: Name extends keyof A ? unknown : never }
    : FieldOf<Key> extends infer F extends keyof T
      ? S[Key] extends object
        ? OnlyKnown<Named<T[F]>, S[Key], ArgumentsOf<T, F>>
        : unknown
      : never;
};

/** A selection as the code that walks it sees it. */
export type AnySelection = Readonly<Record<string, unknown>>;
