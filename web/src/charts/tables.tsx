import type { ReactNode } from "react";
import { greatest } from "../text/quantities.js";
import { Legend } from "./card.js";

/** A table that may be wider or taller than its card. The keyboard can scroll it. */
function Scroller({ children }: { children: ReactNode }): ReactNode {
  return (
    // biome-ignore lint/a11y/noNoninteractiveTabindex: Safari scrolls by keyboard only what can take the focus
    <div className="scroller" tabIndex={0}>
      {children}
    </div>
  );
}

export type Column<Row> = [heading: string, cell: (row: Row) => ReactNode, kind?: "number" | "prose"];

export function Table<Row>({ rows, columns }: { rows: readonly Row[]; columns: readonly Column<Row>[] }): ReactNode {
  return (
    <Scroller>
      <table className="table">
        <thead>
          <tr>
            {columns.map(([heading, , kind]) => (
              <th key={heading} className={kind}>
                {heading}
              </th>
            ))}
          </tr>
        </thead>
        <tbody>
          {rows.map((row, place) => (
            // biome-ignore lint/suspicious/noArrayIndexKey: a row holds no state
            <tr key={place}>
              {columns.map(([heading, cell, kind]) => (
                <td key={heading} className={kind}>
                  {cell(row)}
                </td>
              ))}
            </tr>
          ))}
        </tbody>
      </table>
    </Scroller>
  );
}

export interface Bar {
  name: string;
  value: number;
  /** The value, with its unit. */
  text: string;
  colour?: string | undefined;
  href?: string | undefined;
}

/** A ranking. It is HTML, so long names wrap and a screen reader can read it. */
export function Bars({ bars }: { bars: readonly Bar[] }): ReactNode {
  const most = greatest(bars, ({ value }) => value);
  return (
    <ol className="bars">
      {bars.map(({ name, value, text, colour, href }, place) => (
        // biome-ignore lint/suspicious/noArrayIndexKey: names may repeat, and a bar holds no state
        <li key={place}>
          {href ? <a href={href}>{name}</a> : <span>{name}</span>}
          <i style={{ width: `${most > 0 ? (100 * Math.max(0, value)) / most : 0}%`, background: colour }} />
          <b>{text}</b>
        </li>
      ))}
    </ol>
  );
}

interface HeatMapProps {
  corner: string;
  rows: readonly string[];
  columns: readonly string[];
  cell(row: number, column: number): { value: number; text: string; detail: string } | undefined;
  /** Six edges between the seven colours, and a name for each colour. */
  edges: readonly number[];
  classes: readonly string[];
}

export function HeatMap({ corner, rows, columns, cell, edges, classes }: HeatMapProps): ReactNode {
  const cellAt = (row: number, name: string, column: number): ReactNode => {
    const found = cell(row, column);
    const step = found && 1 + edges.filter((edge) => found.value >= edge).length;
    return (
      <td key={name} className={step ? `step-${step}` : undefined} title={found?.detail}>
        {found?.text}
      </td>
    );
  };
  return (
    <>
      <Scroller>
        <table className="heat-map">
          <thead>
            <tr>
              <td>{corner}</td>
              {columns.map((name) => (
                <th key={name} scope="col">
                  {name}
                </th>
              ))}
            </tr>
          </thead>
          <tbody>
            {rows.map((rowName, row) => (
              // biome-ignore lint/suspicious/noArrayIndexKey: names may repeat, and a row holds no state
              <tr key={row}>
                <th scope="row">{rowName}</th>
                {columns.map((name, column) => cellAt(row, name, column))}
              </tr>
            ))}
          </tbody>
        </table>
      </Scroller>
      <Legend entries={classes.map((name, step) => ({ name, colour: `var(--scale-${step + 1})` }))} />
    </>
  );
}
