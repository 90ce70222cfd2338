/** Ways to look into a synthesized template's resources. */
export const name = (id) => id.replace(/^Baton|[0-9A-F]{8}$/g, "");
export const target = (reference) => name(reference.Ref ?? reference["Fn::GetAtt"][0]);

/** A value of the template as text, where a resource of the stack stands as its name. */
export function text(value) {
  if (typeof value === "string") return value;
  if (value["Fn::Join"]) return value["Fn::Join"][1].map(text).join("");
  return value["Fn::ImportValue"]?.match(/Baton([A-Za-z]+?)[0-9A-F]{8}/)[1] ?? target(value);
}

export function resourcesOf(resources) {
  const all = (type) =>
    Object.entries(resources)
      .filter(([, resource]) => resource.Type === `AWS::${type}`)
      .map(([id, { Properties, ...rest }]) => ({ id, ...rest, ...Properties }));
  const one = (type, wanted) => all(type).find(({ id }) => name(id) === wanted);
  const statements = (role) =>
    all("IAM::Policy")
      .filter(({ Roles }) => target(Roles[0]) === role)
      .flatMap(({ PolicyDocument }) => PolicyDocument.Statement);
  return { all, one, statements, permissions: (role) => statements(role).flatMap(linesOf) };
}

/** What a statement allows, as `action resource` lines. */
export function linesOf({ Action, Resource }) {
  return [Action].flat().flatMap((action) => [Resource].flat().map((resource) => `${action} ${text(resource)}`));
}
