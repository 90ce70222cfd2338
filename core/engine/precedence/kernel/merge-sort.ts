/**
 * Sorts the items from `first` up to `end` by the number at this offset of each, times `sign`. It is stable, and quick
 * where little is out of order.
 */
export function mergeSort<Item>(
  items: StaticArray<Item>,
  left: StaticArray<Item>,
  first: i32,
  end: i32,
  offset: usize,
  sign: f64,
): void {
  for (let width = 1; width < end - first; width <<= 1) {
    for (let middle = first + width; middle < end; middle += 2 * width) {
      const last = min(middle + width, end);
      let to = middle;
      while (to > middle - width && isAfter(items[to - 1], items[middle], offset, sign)) to--;
      const count = middle - to;
      for (let at = 0; at < count; at++) left[at] = items[to + at];
      for (let at = 0, right = middle; at < count; to++)
        items[to] = right < last && isAfter(left[at], items[right], offset, sign) ? items[right++] : left[at++];
    }
  }
}

function isAfter<Item>(first: Item, second: Item, offset: usize, sign: f64): bool {
  return sign * (load<f64>(changetype<usize>(first) + offset) - load<f64>(changetype<usize>(second) + offset)) > 0;
}
