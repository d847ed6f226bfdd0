import type { Document } from "movelake/client";
import type { ReactNode } from "react";
import { playgroundLink } from "../api/client.js";
import type { Answer } from "../api/use-query.js";
import { Icon } from "../shell/icon.js";
import { Failure, Loading, Notice } from "../shell/notice.js";

interface CardProps<Data> {
  title: string;
  /** What is measured, with its unit. */
  about: string;
  answer: Answer<Data>;
  isEmpty?(data: Data): boolean;
  /** What to do when it is empty. */
  advice?: ReactNode;
  controls?: ReactNode;
  width?: "full" | "half";
  children(data: Data): ReactNode;
}

export function PlaygroundLink({ document, about }: { document: Document; about: string }): ReactNode {
  return (
    <a
      className="playground-link"
      href={playgroundLink(document)}
      target="_blank"
      rel="noopener"
      aria-label={`Open in playground: ${about}`}
    >
      <Icon name="code" />
      Open in playground
    </a>
  );
}

/** One question and its answer, in whichever state that is. */
export function Card<Data>(props: CardProps<Data>): ReactNode {
  const { title, about, answer, isEmpty, advice, controls, width = "half", children } = props;
  const { data, error, isLoading, retry } = answer;
  const body = (): ReactNode => {
    if (data === undefined) return error ? <Failure message={error} retry={retry} /> : <Loading />;
    if (!isEmpty?.(data)) return children(data);
    return <Notice title="Nothing to show">{advice ?? "Choose a longer or another time range."}</Notice>;
  };
  return (
    <section className={`card ${width}`} aria-label={title} aria-busy={isLoading}>
      <header>
        <div>
          <h2>{title}</h2>
          <p>{about}</p>
        </div>
        {controls && <div className="controls">{controls}</div>}
      </header>
      <div className="card-body">{body()}</div>
      <PlaygroundLink document={answer.document} about={title} />
    </section>
  );
}

export type Figure = [label: string, value: string, note?: string];

export function Figures({ figures }: { figures: readonly Figure[] }): ReactNode {
  return (
    <dl className="figures">
      {figures.map(([label, value, note]) => (
        <div key={label}>
          <dt>{label}</dt>
          <dd>{value}</dd>
          {note && <dd className="note">{note}</dd>}
        </div>
      ))}
    </dl>
  );
}

export interface LegendEntry {
  name: string;
  colour: string;
  shape?: "box" | "dot" | "line" | "dashes" | undefined;
}

export function Legend({ entries }: { entries: readonly LegendEntry[] }): ReactNode {
  return (
    <ul className="legend">
      {entries.map(({ name, colour, shape = "box" }) => (
        <li key={name}>
          <i className={shape} style={{ color: colour }} />
          {name}
        </li>
      ))}
    </ul>
  );
}

export const seriesColour = (index: number): string => `var(--series-${(index % 6) + 1})`;
