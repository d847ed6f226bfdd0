import type { ReactNode } from "react";
import { fromInput, toInput } from "../text/time.js";

export interface Option {
  id: string;
  name: string;
}

interface ChoiceProps {
  label: string;
  options: readonly Option[];
  value: string | undefined;
  onChange(id: string): void;
}

/** A few alternatives, side by side. */
export function Segments({ label, options, value, onChange }: ChoiceProps): ReactNode {
  return (
    <fieldset className="segments" aria-label={label}>
      {options.map(({ id, name }) => (
        <button key={id} type="button" aria-pressed={id === value} onClick={() => onChange(id)}>
          {name}
        </button>
      ))}
    </fieldset>
  );
}

export function Menu({ label, options, value, onChange }: ChoiceProps): ReactNode {
  return (
    <select aria-label={label} value={value} onChange={({ target }) => onChange(target.value)}>
      {options.map(({ id, name }) => (
        <option key={id} value={id}>
          {name}
        </option>
      ))}
    </select>
  );
}

interface MomentProps {
  label: string;
  value: number;
  zone: string;
  onChange(instant: number): void;
}

/** While it has the focus it keeps what is typed, which may not be a whole time yet. */
export function MomentInput({ label, value, zone, onChange }: MomentProps): ReactNode {
  const show = (input: HTMLInputElement | null): void => {
    if (input && input !== document.activeElement) input.value = toInput(value, zone);
  };
  return (
    <input
      type="datetime-local"
      aria-label={label}
      max="8999-12-31T23:59"
      ref={show}
      onBlur={({ target }) => show(target)}
      onChange={({ target }) => {
        const instant = fromInput(target.value, zone);
        if (instant !== undefined) onChange(instant);
      }}
    />
  );
}
