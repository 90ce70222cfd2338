import type { Search } from "../search/search.ts";
import type { VariableName } from "../variables/scalar-variable.ts";

/** SolverForge's way to say which variable a selector or a construction works on. */
export interface Target {
  entity_class?: string;
  variable_name?: string;
}

/**
 * Those of the variables that the target names. A config may come from a model with other names, so where there is
 * only one to choose, that is taken with a warning, unless the target names a variable of the other kind.
 */
export function targeted<Name extends VariableName>(
  search: Search,
  variables: readonly Name[],
  target: Target,
  path: string,
): Name[] {
  const named = variables.filter((variable) => isNamed(variable, target));
  const {
    listName,
    variables: { scalars },
  } = search.model;
  if (named.length > 0 || variables.length !== 1) return named;
  if ([listName, ...scalars.spans].some((other) => other && isNamed(other, target))) return [];
  const { entities, field } = variables[0];
  search.warnings.add(`config: ${path}: ${labelOf(target)} is taken to mean ${entities}.${field}`);
  return [variables[0]];
}

export function labelOf({ entity_class, variable_name }: Target): string {
  return [entity_class, variable_name].filter(Boolean).join(".");
}

/** The class `WorkShift` names the collection `workShifts`, and `Delivery` names `deliveries`. */
function isNamed(
  { entities, field }: VariableName,
  { entity_class = entities, variable_name = field }: Target,
): boolean {
  const plain = (name: string): string => name.toLowerCase().replaceAll("_", "");
  const one = plain(entity_class);
  const collections = [one, `${one}s`, `${one}es`, one.replace(/y$/, "ies")];
  return collections.includes(plain(entities)) && plain(variable_name) === plain(field);
}
