import { render } from "preact";
import { restoreTheme } from "../../src/common/theme.js";
import "../verilog.css";
import { App } from "./app.js";
import { openFirst } from "./workspace.js";

document.title = "Verilog · kstep";
restoreTheme();
void openFirst().then(() => render(<App />, document.getElementById("app") ?? document.body));
