/** The `level` quantile, interpolated between ranks, in linear time. Reorders `values`, which must not be empty. */
export function selectQuantile(values: Float64Array, level: number): number {
  const position = level * (values.length - 1);
  const rank = Math.floor(position);
  let [low, high] = [0, values.length - 1];
  while (low < high) {
    const pivot = values[rank]!;
    let [up, down] = [low, high];
    while (up <= down) {
      while (values[up]! < pivot) up++;
      while (values[down]! > pivot) down--;
      if (up > down) break;
      const swapped = values[up]!;
      values[up++] = values[down]!;
      values[down--] = swapped;
    }
    if (down < rank) low = up;
    if (rank < up) high = down;
  }
  if (position === rank) return values[rank]!;
  let next = Number.POSITIVE_INFINITY;
  for (let at = rank + 1; at < values.length; at++) next = Math.min(next, values[at]!);
  return values[rank]! + (position - rank) * (next - values[rank]!);
}
