interface NamedRoute {
  id: string;
  shortName: string | null;
  longName: string | null;
}

export const routeLabel = ({ id, shortName, longName }: NamedRoute): string => shortName ?? longName ?? id;

export function routeTitle(route: NamedRoute): string {
  const label = routeLabel(route);
  return route.longName && route.longName !== label ? `${label} · ${route.longName}` : label;
}
