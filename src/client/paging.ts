import { selectedFields } from "./document.js";
import { MovelakeError } from "./errors.js";
import type { AnySelection } from "./selection.js";

interface Step {
  key: string;
  name: string;
}

/** The ways from the root to each selected field that takes `after`. */
function pagedPaths(type: string, selection: AnySelection): Step[][] {
  return selectedFields(type, selection).flatMap(({ key, name, signature, children }) =>
    signature?.args?.after
      ? [[{ key, name }]]
      : pagedPaths(signature?.type ?? "", children).map((path) => [{ key, name }, ...path]),
  );
}

function withCursor(selection: AnySelection, [step, ...rest]: readonly Step[], after?: string): AnySelection {
  if (step) return { ...selection, [step.key]: withCursor(selection[step.key] as AnySelection, rest, after) };
  return { ...selection, nextCursor: true, ...(after && { $: { ...(selection.$ as object), after } }) };
}

function cursorIn(page: unknown, path: readonly Step[]): string | undefined {
  let value = page as Record<string, unknown> | null | undefined;
  for (const { name } of path) {
    value = value?.[name] as typeof value;
    if (Array.isArray(value)) {
      throw new MovelakeError("BAD_ARGUMENT", `Can't page inside the list "${name}". Ask for one of its items.`);
    }
  }
  return (value?.nextCursor as string | null | undefined) ?? undefined;
}

/** Runs a query again and again, passing each page's `nextCursor` as the next one's `after`. */
export async function* pagesOf(
  selection: AnySelection,
  run: (selection: AnySelection) => Promise<unknown>,
): AsyncGenerator<unknown, void> {
  const paths = pagedPaths("Query", selection);
  const [path] = paths;
  if (!path || paths.length > 1) {
    throw new MovelakeError("BAD_ARGUMENT", `Select exactly one field that takes "after"; found ${paths.length}.`);
  }
  let after: string | undefined;
  do {
    const page = await run(withCursor(selection, path, after));
    after = cursorIn(page, path);
    yield page;
  } while (after);
}
