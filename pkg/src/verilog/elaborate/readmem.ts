/** `$readmemh` and `$readmemb`, by clause 21.4 of IEEE 1800. */
import { DesignError } from "../design-error.js";
import { ONE, ZERO, type Bit } from "../netlist/netlist.js";
import { isKnown, isUndefined, resize, toBigInt } from "../netlist/words.js";
import type { Expression, Of } from "../slang/ast.js";
import { parseDigits } from "../slang/constants.js";
import { tokenize } from "../source/tokens.js";
import { numberOf, type Run } from "./run.js";

/** The characters of a string or of a vector, if they are known when the design is read. */
export function textOf(run: Run, expression: Expression): string | undefined {
  const bits = run.value(expression);
  if (!isKnown(bits)) return undefined;
  const bytes = Array.from({ length: Math.ceil(bits.length / 8) }, (_, at) =>
    Number(toBigInt(bits.slice(8 * at, 8 * at + 8))),
  );
  return new TextDecoder().decode(Uint8Array.from(bytes.reverse().filter(Boolean)));
}

export function readMemory(
  run: Run,
  { subroutine, arguments: given = [] }: Of<Expression, "Call">,
): Bit[] {
  const { design } = run;
  const [path, target, ...bounds] = given;
  const name = path && textOf(run, path);
  if (run.kind !== "initial" || name === undefined || target?.kind !== "Assignment")
    throw design.error(
      `${subroutine} must be in an initial block, with a constant name for its file.`,
    );
  const { left, right, element } = design.typeOf(target);
  if (!element?.isPacked)
    throw design.unsupported(`${subroutine} into an array of several dimensions`);
  const data = design.source.readData(name, design.netlist.here?.file ?? "");
  if (data === undefined)
    throw design.error(`There is no file "${name}" for ${subroutine}. Give it with the sources.`);

  const [low, high] = [Math.min(left, right), Math.max(left, right)];
  const [start = low, finish = high] = bounds.map((bound) => numberOf(run, bound));
  const isHexadecimal = subroutine.endsWith("h");
  const place = run.place(target.left);
  let [address, isAddress] = [start, false];
  for (const token of tokenize(data.text, data.file)) {
    const digits = token.text.replaceAll("_", "");
    if (digits === "@") isAddress = true;
    else if (
      !(isAddress ? /^[\da-f]+$/i : isHexadecimal ? /^[\da-fxz]+$/i : /^[01xz]+$/i).test(digits)
    )
      throw new DesignError(
        `This is no ${isHexadecimal || isAddress ? "hexadecimal" : "binary"} number.`,
        token,
      );
    else if (isAddress) [address, isAddress] = [parseInt(digits, 16), false];
    else {
      const bits = parseDigits(digits, isHexadecimal ? 4 : 1);
      const word = resize(bits, element.width, isUndefined(bits.at(-1) ?? ZERO));
      const isWanted =
        address >= Math.max(low, Math.min(start, finish)) &&
        address <= Math.min(high, Math.max(start, finish));
      if (isWanted) place.write(Math.abs(address - right) * element.width, word, ONE, false);
      address += start <= finish ? 1 : -1;
    }
  }
  return [];
}
