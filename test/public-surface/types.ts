import { resolve } from "node:path";
import { SyntaxKind } from "typescript/ast";
import { API, SymbolFlags } from "typescript/sync";
import manifest from "../../package.json" with { type: "json" };

/** Each entry point's exports, and the members of every type of ours that a caller can reach from them. */
export function typeSurface() {
  const api = new API({ cwd: process.cwd() });
  try {
    const [{ program, checker }] = api.createSnapshot({ openProjects: [resolve("tsconfig.build.json")] }).getProjects();
    const reached = new ReachedTypes(checker);
    const exports = [];
    for (const [subpath, { default: built }] of Object.entries(manifest.exports)) {
      if (!built) continue;
      const file = program.getSourceFile(resolve(built.replace("dist/", "").replace(/js$/, "ts")));
      for (const exported of checker.getExportsOfModule(checker.getSymbolAtLocation(file))) {
        const symbol = exported.flags & SymbolFlags.Alias ? checker.getAliasedSymbol(exported) : exported;
        const isValue = symbol.flags & SymbolFlags.Value && !exported.declarations[0].resolve().isTypeOnly;
        exports.push(`${manifest.name}${subpath.slice(1)}: ${isValue ? "" : "type "}${exported.name}`);
        reached.add(isValue ? checker.getTypeOfSymbol(symbol) : checker.getDeclaredTypeOfSymbol(symbol), exported.name);
      }
    }
    return { exports: exports.sort(), ...reached.list() };
  } finally {
    api.close();
  }
}

class ReachedTypes {
  private readonly waiting = [];
  private readonly seen = new Set();
  private readonly members = new Map();
  private readonly files = new Set();

  constructor(private readonly checker) {}

  /** A type without a name goes by the shortest path to it. */
  add(type, path) {
    if (type) this.waiting.push([type, path]);
  }

  list() {
    for (const [type, path] of this.waiting) this.visit(type, path);
    const types = [...this.members].map(([name, members]) => `${name}: ${[...members].sort().join(", ")}`);
    return { types: types.sort(), files: [...this.files] };
  }

  private visit(type, path) {
    if (type.isStringLiteralType()) return this.note(path, JSON.stringify(type.value));
    const alias = type.getAliasTypeArguments().length === 0 && type.getAliasSymbol();
    const symbol = [alias, type.isObjectType() && type.getSymbol()].find(isOurNamedType);
    const name = symbol?.name ?? path;
    if (this.seen.has(type.id)) return;
    this.seen.add(type.id);
    if (type.isUnionType() || type.isIntersectionType()) {
      for (const member of type.getTypes()) this.visit(member, name);
    } else if (type.isSubstitutionType()) {
      this.visit(type.getBaseType(), name);
    } else if (type.isIndexedAccessType() && type.getObjectType().isMappedType()) {
      this.visit(type.getObjectType().getTemplateType(), name);
    } else if (type.isTypeReference() && type.getTarget().id !== type.id) {
      for (const argument of this.checker.getTypeArguments(type)) this.add(argument, path);
      // A generic type is listed once, whatever it is given.
      this.add(type.getTarget(), path);
    } else if (type.isObjectType()) {
      const isForeign = (type.isClassOrInterface() || type.isTypeReference()) && !symbol;
      if (!isForeign) this.visitMembers(type, name);
    }
  }

  private visitMembers(type, name) {
    const { checker } = this;
    for (const signature of [...type.getCallSignatures(), ...type.getConstructSignatures()]) {
      for (const [at, parameter] of signature.getParameters().entries()) {
        this.add(checker.getTypeOfSymbol(parameter), `${name}(${at})`);
      }
      this.add(checker.getReturnTypeOfSignature(signature), `${name}()`);
    }
    for (const property of type.getProperties().filter(isPublic)) {
      this.note(name, property.name + (property.flags & SymbolFlags.Optional ? "?" : ""));
      for (const { path } of property.declarations) this.files.add(path);
      this.add(checker.getTypeOfSymbol(property), `${name}.${property.name}`);
    }
  }

  private note(name, member) {
    this.members.set(name, (this.members.get(name) ?? new Set()).add(member));
  }
}

const isOurs = ({ path }) => !path.includes("/node_modules/");

function isOurNamedType(symbol) {
  const kinds = SymbolFlags.Class | SymbolFlags.Interface | SymbolFlags.TypeAlias;
  return symbol && symbol.flags & kinds && symbol.declarations.every(isOurs);
}

/** The keys of a type that is inferred from a schema are listed with that schema. */
function isPublic({ name, declarations }) {
  const isHidden = (declaration) =>
    !isOurs(declaration) ||
    [SyntaxKind.PropertyAssignment, SyntaxKind.ShorthandPropertyAssignment].includes(declaration.kind) ||
    /^\s*(\/\*\*((?!\*\/).)*(@internal|\*\/\s*private )|private )/s.test(declaration.resolve().getFullText());
  return name !== "prototype" && !declarations.some(isHidden);
}
