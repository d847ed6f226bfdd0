import type { ReactNode } from "react";

const circle = (x: number, y: number, r: number): string =>
  `M${x - r} ${y}a${r} ${r} 0 1 0 ${2 * r} 0a${r} ${r} 0 1 0 ${-2 * r} 0`;

const PATHS = {
  map: "M3 6l6-2 6 2 6-2v14l-6 2-6-2-6 2zM9 4v14M15 6v14",
  transit: "M7 4h10a2 2 0 0 1 2 2v12H5V6a2 2 0 0 1 2-2zM5 11h14M8 18v2M16 18v2M8.500 14.500h.01M15.500 14.500h.01",
  traffic: "M8 4L4 20M16 4l4 16M12 5v2M12 11v2M12 17v3",
  bikes: `${circle(5.5, 16, 3.5)}${circle(18.5, 16, 3.5)}M5.500 16L9 9.500h7M18.500 16L15 6h-2M8 7l4 9 4-6.500`,
  emissions: "M7 18a4 4 0 0 1-.5-8A5.500 5.500 0 0 1 17 9a4.500 4.500 0 0 1 0 9z",
  search: `${circle(11, 11, 6.5)}M16 16l4.500 4.500`,
  models: "M4 4v16h16M8 15l4-5 3 2 5-6",
  feeds: "M3 12h4l3-7 4 14 3-7h4",
  code: "M8 7l-5 5 5 5M16 7l5 5-5 5",
  theme: "M20 14.500A8 8 0 1 1 9.500 4a6.500 6.500 0 0 0 10.500 10.500z",
  key: `${circle(8, 15, 4)}M11 12l8-8M16 7l3 3`,
  close: "M6 6l12 12M18 6L6 18",
  play: "M8 5l11 7-11 7z",
  pause: "M8.500 5v14M15.500 5v14",
  previous: "M14 6l-6 6 6 6",
  next: "M10 6l6 6-6 6",
  arrow: "M12 20V4M6 10l6-6 6 6",
  layers: "M12 4l9 5-9 5-9-5zM3 14l9 5 9-5",
  fit: "M4 9V4h5M15 4h5v5M20 15v5h-5M9 20H4v-5",
  plus: "M12 5v14M5 12h14",
  minus: "M5 12h14",
};

export type IconName = keyof typeof PATHS;

export function Icon({ name }: { name: IconName }): ReactNode {
  return (
    <svg className="icon" viewBox="0 0 24 24" aria-hidden="true">
      <path d={PATHS[name]} />
    </svg>
  );
}

export function IconButton(props: { icon: IconName; label: string; onClick(): void; disabled?: boolean }): ReactNode {
  const { icon, label, ...button } = props;
  return (
    <button type="button" className="icon-button" aria-label={label} title={label} {...button}>
      <Icon name={icon} />
    </button>
  );
}
