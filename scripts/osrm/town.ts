/**
 * A made-up town: a grid of streets, cut by a river between the columns 5 and 6. Cars cross it only on row 0, and
 * bicycles also on row 8. Row 11 is one-way, eastwards.
 */
const SIZE = 12;
const WEST_BANK = 5;

/** A crossing, or with fractions a point between crossings. Neighbours are about 500 m apart. */
export function corner(column: number, row: number): { lon: number; lat: number } {
  return { lon: Number((10 + 0.007 * column).toFixed(6)), lat: Number((50 + 0.0045 * row).toFixed(6)) };
}

/** In OpenStreetMap's XML. */
export function townMap(): string {
  const idOf = (column: number, row: number): number => 1 + column + SIZE * row;
  const nodes: string[] = [];
  const ways: string[] = [];
  const addWay = (from: number, to: number, tags: Record<string, string>): void => {
    const written = Object.entries(tags).map(([key, value]) => `<tag k="${key}" v="${value}"/>`);
    ways.push(`<way id="${ways.length + 1}" version="1"><nd ref="${from}"/><nd ref="${to}"/>${written.join("")}</way>`);
  };
  for (let row = 0; row < SIZE; row++) {
    for (let column = 0; column < SIZE; column++) {
      const [id, { lon, lat }] = [idOf(column, row), corner(column, row)];
      nodes.push(`<node id="${id}" version="1" lat="${lat}" lon="${lon}"/>`);
      if (row + 1 < SIZE) addWay(id, idOf(column, row + 1), { highway: "residential" });
      if (column + 1 === SIZE || (column === WEST_BANK && row !== 0 && row !== 8)) continue;
      const highway = column === WEST_BANK && row === 8 ? "cycleway" : "residential";
      addWay(id, idOf(column + 1, row), { highway, oneway: row === SIZE - 1 ? "yes" : "no" });
    }
  }
  return `<?xml version="1.0" encoding="UTF-8"?>\n<osm version="0.6">\n${[...nodes, ...ways].join("\n")}\n</osm>\n`;
}
