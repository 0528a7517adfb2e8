/** The scopes of slang's tree, and the symbols and types that its links lead to. */
import { addressOf, type Link, type Member, type Of } from "../slang/ast.js";
import { indicesOf, parseRange, parseType, type Type } from "../slang/types.js";

export interface Scope {
  /** From below the top module: instances, generate blocks and named blocks. */
  path: string[];
  /** The path of the nearest instance. */
  instance: string[];
  /** The module, interface or package that it is written in. */
  definition: string;
  kind: Member["kind"];
  members: Member[];
  parent: Scope | undefined;
  /** For the body of an instance. */
  owner?: Of<Member, "Instance">;
  /** It is a function or a task, or in one. */
  isInSubroutine: boolean;
}

export interface Placed<Kind = Member> {
  member: Kind;
  scope: Scope;
}

export class Symbols {
  /** Each comes after its parent. */
  readonly scopes: Scope[] = [];
  readonly top: Scope | undefined;
  readonly #symbols = new Map<number, Placed>();
  readonly #types = new Map<string, Type>();
  readonly #named = new Map<number, Type>();
  readonly #resolving = new Set<Member>();

  constructor(root: Member, top: string) {
    const outermost = { path: [], instance: [], definition: "", isInSubroutine: false };
    this.scopes.push({
      ...outermost,
      kind: root.kind,
      members: root.members ?? [],
      parent: undefined,
    });
    for (const scope of this.scopes) {
      for (const member of scope.members) {
        this.#symbols.set(member.addr, { member, scope });
        const isTop = scope.kind === "Root" && member.name === top;
        this.#enter(member, scope, isTop ? undefined : member.name);
      }
    }
    this.top = this.scopes.find(({ owner, path }) => owner && path.length === 0);
  }

  #enter(member: Member, parent: Scope, name: string | undefined): void {
    const { kind, members = [] } = member;
    const path = name ? [...parent.path, name] : parent.path;
    const { instance, definition, isInSubroutine } = parent;
    const scope: Scope = { path, instance, definition, isInSubroutine, kind, members, parent };
    switch (member.kind) {
      case "Instance": {
        const { name: module, members: inside = [] } = member.body;
        this.scopes.push({
          ...scope,
          instance: path,
          definition: module,
          members: inside,
          owner: member,
        });
        break;
      }
      case "InstanceArray": {
        const indices = indicesOf(parseRange(member.range)).sort((a, b) => a - b);
        for (const [at, element] of members.entries())
          this.#enter(element, parent, `${name ?? ""}[${indices[at] ?? at}]`);
        break;
      }
      case "GenerateBlockArray":
        for (const block of members.filter((each) => each.kind === "GenerateBlock")) {
          const index = block.members?.flatMap((each) =>
            each.kind === "Parameter" ? each.value : [],
          )[0];
          this.#enter(block, parent, `${name ?? ""}[${index ?? ""}]`);
        }
        break;
      case "GenerateBlock":
        if (!member.isUninstantiated) this.scopes.push(scope);
        break;
      case "Package":
        this.scopes.push({ ...scope, definition: member.name });
        break;
      case "Subroutine":
        this.scopes.push({ ...scope, isInSubroutine: true });
        break;
      case "CompilationUnit":
      case "StatementBlock":
      case "Modport":
      case "EnumType":
        this.scopes.push(scope);
        break;
      default:
    }
  }

  find(link: Link): Placed | undefined {
    return this.#symbols.get(addressOf(link));
  }

  /** `scope` is one in which the type is used. */
  typeOf(text: string, scope: Scope): Type {
    let type = this.#types.get(text);
    if (type === undefined) {
      type = parseType(text, (address, path) => this.#namedType(address, path, scope));
      this.#types.set(text, type);
    }
    return type;
  }

  #namedType(address: number, path: string, user: Scope): Type {
    const known = this.#named.get(address);
    if (known) return known;
    const { member, scope = user } =
      this.#symbols.get(address) ?? this.#typeParameter(address, path, user) ?? {};
    let type = this.typeOf("", scope);
    if (member?.kind === "TypeAlias") type = this.typeOf(member.target, scope);
    else if (member?.kind === "TypeParameter") {
      this.#resolving.add(member);
      type = this.typeOf(member.type, scope);
      this.#resolving.delete(member);
    } else if (member?.kind === "EnumType") {
      const values = (member.members ?? []).filter((each) => each.kind === "EnumValue");
      const members = values.map(({ name, value }): [string, string] => [name, value]);
      type = { ...this.typeOf(member.baseType, scope), members };
    }
    this.#named.set(address, type);
    return type;
  }

  /**
   * A type parameter is used through an alias that the tree leaves out, so only its path tells:
   * the name of its module, and its own. It is that of the user's instance or of one around it, or
   * else that of an interface, which slang made just before the alias.
   */
  #typeParameter(address: number, path: string, user: Scope): Placed | undefined {
    const within = (scope: Scope) =>
      scope.members
        .filter(
          ({ kind, name }) =>
            kind === "TypeParameter" &&
            path.endsWith(name) &&
            /[.:]/.test(path.at(-1 - name.length) ?? ""),
        )
        .filter((member) => path.startsWith(scope.definition) && !this.#resolving.has(member))
        .map((member) => ({ member, scope }));
    for (let scope: Scope | undefined = user; scope; scope = scope.parent) {
      const [found] = within(scope);
      if (found) return found;
    }
    const distance = ({ member }: Placed) => Math.abs(member.addr - address);
    return this.scopes.flatMap(within).sort((a, b) => distance(a) - distance(b))[0];
  }
}
