/**
 * Lists what the package's declarations promise, one fact to a line.
 * Run this file to add new facts to the snapshot. It never takes one out.
 */
import { existsSync, readFileSync, writeFileSync } from "node:fs";
import { join, resolve } from "node:path";
import { fileURLToPath } from "node:url";
import ts from "typescript";
import { root } from "../../scripts/programs.js";

const snapshotPath = join(root, "tests", "design", "public-types.txt");
const COMPILER_OPTIONS = {
  strict: true,
  target: ts.ScriptTarget.ES2022,
  module: ts.ModuleKind.NodeNext,
  types: [],
};

export function readSnapshot() {
  return existsSync(snapshotPath) ? readFileSync(snapshotPath, "utf8").trim().split(/\r?\n/) : [];
}

export function packageDeclarations() {
  const importer = fileURLToPath(import.meta.url);
  const mode = ts.ModuleKind.ESNext;
  return ts.resolveModuleName(
    "kstep",
    importer,
    COMPILER_OPTIONS,
    ts.sys,
    undefined,
    undefined,
    mode,
  ).resolvedModule.resolvedFileName;
}

export function listFacts(entry) {
  const program = ts.createProgram([entry], COMPILER_OPTIONS);
  const checker = program.getTypeChecker();
  const exported = checker
    .getExportsOfModule(checker.getSymbolAtLocation(program.getSourceFile(entry)))
    .map((symbol) => {
      const target =
        symbol.flags & ts.SymbolFlags.Alias ? checker.getAliasedSymbol(symbol) : symbol;
      const type =
        target.flags & ts.SymbolFlags.Type
          ? checker.getDeclaredTypeOfSymbol(target)
          : checker.getTypeOfSymbol(target);
      return { name: symbol.name, type, isValue: Boolean(target.flags & ts.SymbolFlags.Value) };
    });
  const publicNames = new Map(exported.map(({ type, name }) => [type, name]));
  const isBuiltIn = (symbol) =>
    symbol?.declarations?.some((node) => program.isSourceFileDefaultLibrary(node.getSourceFile()));

  /** Unions are spelled out, so that one may gain a member but not lose one. */
  function describe(path, type) {
    if (type.isUnion()) return type.types.flatMap((member) => refer(path, member, true));
    if (checker.isArrayType(type)) return refer(`${path}[]`, checker.getTypeArguments(type)[0]);
    const isMapped = type.objectFlags & ts.ObjectFlags.Mapped;
    const isStructure = type.flags & ts.TypeFlags.StructuredType;
    if (!isStructure || (isBuiltIn(type.symbol) && !isMapped)) {
      return [`${path}: ${checker.typeToString(type)}`];
    }
    return [
      ...type.getCallSignatures().flatMap((signature) => describeCall(path, signature)),
      ...checker.getIndexInfosOfType(type).flatMap((index) => refer(`${path}[key]`, index.type)),
      ...type
        .getProperties()
        .filter((member) => !isBuiltIn(member))
        .flatMap((member) => refer(`${path}.${member.name}`, checker.getTypeOfSymbol(member))),
    ];
  }

  function describeCall(path, signature) {
    return [
      ...signature.parameters.flatMap((parameter, at) =>
        refer(`${path}(${at})`, checker.getTypeOfSymbol(parameter)),
      ),
      ...refer(`${path}()`, signature.getReturnType()),
    ];
  }

  /** A public type has facts of its own. The others have no name that a user could depend on. */
  function refer(path, type, inUnion = false) {
    if (publicNames.has(type)) return [`${path}: ${publicNames.get(type)}`];
    const kind = inUnion ? type.getProperty("kind") : undefined;
    const tag = kind && checker.getTypeOfSymbol(kind).value;
    return describe(tag ? `${path}<${tag}>` : path, type);
  }

  return exported.flatMap(({ name, type, isValue }) => [
    `${name} is a ${isValue ? "value" : "type"}`,
    ...describe(name, type),
  ]);
}

if (resolve(process.argv[1]) === fileURLToPath(import.meta.url)) {
  const facts = new Set([...readSnapshot(), ...listFacts(packageDeclarations())]);
  writeFileSync(snapshotPath, `${[...facts].sort().join("\n")}\n`);
}
