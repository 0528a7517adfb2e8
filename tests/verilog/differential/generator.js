/**
 * Random sequential SystemVerilog that Icarus can run. A simulator takes the `else` of an `if (x)`,
 * where the model may take either way, so an x reaches only "loose" variables and no condition.
 */

export const INPUTS = { a: 3, b: 5, c: 8, d: 2 };

const UNARY = ["-", "+", "~", "!", "&", "|", "^", "~^", "~&", "~|", "$signed", "$unsigned"];
const BINARY = "+ + - - * & | ^ ~^ && || == != < <= > >= << >> <<< >>>".split(" ");
const WIDTHS = [1, 2, 3, 4, 4, 5, 7, 8, 9, 17, 33];

/** Gives the module's text, and the names to compare. */
export function randomDesign(name, random) {
  const { below, pick } = random;
  const times = (count, make) => Array.from({ length: count }, (_, at) => make(at));
  const sign = () => pick(["signed ", ""]);
  const literal = (width = pick(WIDTHS)) => `${width}'${pick(["s", ""])}d${random.value(width)}`;
  const vector = (own, isLoose = false) => {
    const [width, low] = [pick(WIDTHS), pick([0, 0, 0, 1, 4])];
    const isAscending = below(5) === 0;
    const range = isAscending ? `[${low}:${low + width - 1}]` : `[${low + width - 1}:${low}]`;
    return { name: own, width, low, isAscending, isLoose, type: `${sign()}${range}` };
  };

  const ports = Object.entries(INPUTS).map(([own, width]) => ({
    name: own,
    width,
    low: 0,
    type: `${sign()}[${width - 1}:0]`,
  }));
  const registers = times(4, (at) => vector(`r${at}`));
  const loose = times(2, (at) => vector(`x${at}`, true));
  const fields = times(3, (at) => ({ name: `s.f${at}`, width: pick([1, 3, 4, 6]), isWhole: true }));
  const arrays = times(2, (at) => ({
    ...vector(`m${at}`),
    first: pick([0, 0, 1, 3]),
    size: pick([2, 3, 4, 5]),
  }));
  const [temporary, settled, wire] = ["t", "u", "w"].map((own) => vector(own));
  const state = { name: "e", isWhole: true };
  let readable = [...ports, ...registers, ...loose, ...fields, state, { name: "s", isWhole: true }];
  let isInFunction = false;

  const slice = ({ name: own, width, low, isAscending }) => {
    const from = low + below(width);
    const to = from + below(low + width - from);
    return isAscending ? `${own}[${from}:${to}]` : `${own}[${to}:${from}]`;
  };
  // Icarus takes an unsigned index of 32 bits as signed, and so none here falls below 0.
  const index = () =>
    pick([
      pick(ports).name,
      pick(ports).name,
      `$unsigned(${expression(1)}) % 8`,
      `$signed({1'b0, d}) - ${below(3)}`,
    ]);
  // It also loses the sign of a narrow index into an array that does not start at 0.
  const wordOf = (array) => `${array.name}[${index()}${array.first === 0 ? "" : " + 0"}]`;
  const anyPart = (own, { width }) =>
    pick([
      `${own}[${index()}]`,
      `${own}[${index()} +: ${1 + below(width)}]`,
      `${own}[${index()} -: ${1 + below(width)}]`,
    ]);
  const leaf = (isLoose) => {
    const variable = pick(readable.filter((each) => isLoose || !each.isLoose));
    const array = pick(arrays);
    const choice = below(isLoose ? 11 : 8);
    if (choice === 0) return literal();
    if (choice === 1 && !isInFunction) return `${array.name}[${array.first + below(array.size)}]`;
    if (choice === 2 && !isInFunction)
      return `${array.name}[{${pick(ports).name}} % ${array.size} + ${array.first}]`;
    if (choice === 8 || choice === 9) return wordOf(array);
    if (variable.isWhole) return variable.name;
    if (choice === 10) return anyPart(variable.name, variable);
    return choice === 3 ? slice(variable) : variable.name;
  };
  function expression(depth, isLoose = false) {
    const inner = () => expression(depth - 1, isLoose);
    if (depth <= 0) return leaf(isLoose);
    const forms = [
      () => leaf(isLoose),
      () => `${pick(UNARY)}(${inner()})`,
      ...times(4, () => () => `(${inner()} ${pick(BINARY)} ${inner()})`),
      () => `(${inner()} ${pick(["+", "-", "<", ">>>", "*"])} ${below(9) - 2})`,
      () => `(${inner()} ${pick(["/", "%"])} ${isLoose ? inner() : `(${inner()} | 2'sd1)`})`,
      () => `(${inner()} ? ${inner()} : ${inner()})`,
      () => `{${leaf(isLoose)}, ${pick([leaf(isLoose), `{${1 + below(3)}{${leaf(isLoose)}}}`])}}`,
      () => (isInFunction ? inner() : `f(${expression(depth - 1)}, ${expression(depth - 1)})`),
    ];
    return `(${pick(forms)()})`;
  }

  const target = (variable) => {
    if (variable.size) {
      const word = wordOf(variable);
      return pick([word, word, slice({ ...variable, name: word })]);
    }
    return variable.isWhole
      ? variable.name
      : pick([variable.name, variable.name, slice(variable), anyPart(variable.name, variable)]);
  };
  let blocks = 0;
  function statement(depth, targets, operator, counter = "i") {
    const inner = () => statement(depth - 1, targets, operator, counter);
    const assignment = () => {
      const variable = pick(targets);
      if (variable === state) return `e ${operator} ${pick(["A", "B", "C"])};`;
      return `${target(variable)} ${operator} ${expression(2, variable.isLoose)};`;
    };
    if (depth <= 0) return assignment();
    const loop = () => {
      const outer = readable;
      readable = [...outer, { name: counter, isWhole: true }];
      const label = `l${blocks++}`;
      const exit = pick(["", `if (${expression(1)}) disable ${label};`]);
      const body = statement(0, targets, operator);
      readable = outer;
      const header = pick([
        `= 0; ${counter} < 3; ${counter}++`,
        `= 1; ${counter} >= -1; ${counter} -= 1`,
        `= 0; ${counter} < {d}; ${counter}++`,
      ]);
      const bounded = isInFunction ? header.replace("{d}", "2") : header;
      return `begin : ${label} for (${counter} ${bounded}) begin ${isInFunction ? "" : exit} ${body} end end`;
    };
    const wildcards = () => `3'b${times(3, () => pick(["0", "1", "?"])).join("")}`;
    const forms = [
      assignment,
      () => `begin ${inner()} ${inner()} end`,
      () => `if (${expression(1)}) begin ${inner()} end`,
      () => `if (${expression(1)}) begin ${inner()} end else ${inner()}`,
      () =>
        `case (${leaf()}) ${below(3)}, -1: ${inner()} ${leaf()}: ${inner()} ${pick(["", `default: ${inner()}`])} endcase`,
      () => `casez (${leaf()}) ${wildcards()}: ${inner()} ${wildcards()}: ${inner()} endcase`,
      loop,
    ];
    return pick(forms)();
  }

  const [first, second, result] = ["p", "q", "f"].map((own) => vector(own));
  const outside = readable;
  [readable, isInFunction] = [[first, second], true];
  const [start, early] = [expression(2), `if (${expression(1)}) return ${expression(1)};`];
  const body = statement(
    2,
    [
      { ...result, isWhole: true },
      { ...first, isWhole: true },
    ],
    "=",
    "n",
  );
  [readable, isInFunction] = [outside, false];

  const assigned = expression(3);
  readable = [...readable, wire];
  const settling = `u = ${expression(2)}; ${statement(2, [settled], "=", "j")}`;
  readable = [...readable, settled];
  const reset = statement(2, [...registers.slice(0, 2), ...fields], "<=", "k");
  const cleared = [registers[0], pick([registers[1], fields[0], { name: "s" }])].map(
    (each) => `${each.name} <= ${literal()};`,
  );
  const prepared = `t = ${expression(2)}; ${statement(1, [temporary], "=")}`;
  readable = [...readable, temporary];
  const clocked = times(4, () =>
    statement(2, [...registers.slice(2), ...loose, ...arrays, state], "<="),
  );
  const words = arrays.flatMap((array) =>
    times(array.size, (at) => ({ array, at: array.first + at })),
  );

  const text = `module ${name}(input clk, rst, ${ports.map((each) => `input ${each.type} ${each.name}`).join(", ")});
  typedef struct packed { ${fields.map(({ width }, at) => `logic [${width - 1}:0] f${at};`).join(" ")} } record;
  typedef enum logic ${pick(["[2:0] { A, B = 5, C }", "signed [2:0] { A = -3, B, C = 2 }"])} kind;
  ${[...registers, ...loose, temporary, settled].map((each) => `logic ${each.type} ${each.name};`).join(" ")}
  ${arrays.map((each) => `logic ${each.type} ${each.name} [${pick([`${each.first}:${each.first + each.size - 1}`, `${each.first + each.size - 1}:${each.first}`])}];`).join(" ")}
  record s; kind e; integer i, j, k;
  initial begin
    ${[...registers, loose[0], { name: "s" }].map((each) => `${each.name} = ${literal()};`).join(" ")} e = B;
    ${words.map(({ array, at }) => `${array.name}[${at}] = ${literal()};`).join(" ")}
  end
  function automatic ${result.type} f(input ${first.type} p, input ${second.type} q);
    integer n;
    f = ${start}; ${early}
    ${body}
  endfunction
  wire ${wire.type} w = ${assigned};
  always @* begin ${settling} if (rst) u = ~u; end
  always @(posedge clk or posedge rst) if (rst) begin ${cleared.join(" ")} end else ${reset}
  always @(posedge clk) begin
    ${prepared}
    ${clocked.join("\n    ")}
  end
  ${words.map(({ array, at }) => `wire [${array.width - 1}:0] ${array.name}_${at} = ${array.name}[${at}];`).join(" ")}
endmodule`;
  const shown = [...registers, ...loose, settled, wire, state].map((each) => each.name);
  return { text, names: [...shown, "s", ...words.map(({ array, at }) => `${array.name}_${at}`)] };
}
