import { NONE } from "../variables/list-variable.ts";
import { call, type Lambda, type Pipeline, Row, witnessed } from "./row.ts";

export function source(collection: readonly unknown[]): Pipeline {
  return (shadowWriter, sink) => {
    const rows = collection.map(
      (item, rank) => new Row([shadowWriter.standIn ? shadowWriter.standIn(item) : item], rank),
    );
    // For each of the shadowWriter's entities, a chain of its rows: a collection may list one twice.
    const firstRows = new Int32Array(shadowWriter.entityCount).fill(NONE);
    const nextRows = Int32Array.from(collection, (item, rank) => {
      const entity = shadowWriter.numberOf(item);
      if (entity === undefined) return NONE;
      const next = firstRows[entity];
      firstRows[entity] = rank;
      return next;
    });
    const { changed } = shadowWriter;
    let isNew = true;
    return () => {
      if (isNew) {
        isNew = false;
        for (const row of rows) sink.put(row);
        return;
      }
      for (let index = 0; index < changed.size; index++) {
        for (let rank = firstRows[changed.members[index]]; rank !== NONE; rank = nextRows[rank]) sink.put(rows[rank]);
      }
    };
  };
}

export function filter(input: Pipeline, test: Lambda): Pipeline {
  return (shadowWriter, sink) => {
    const passes = witnessed(shadowWriter, test);
    return input(shadowWriter, {
      put: (row) => (call(passes, row.items) ? sink.put(row) : sink.drop(row)),
      drop: (row) => sink.drop(row),
    });
  };
}
