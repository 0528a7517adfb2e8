import { render } from "preact";
import "../verilog.css";
import { App } from "./app.js";
import { openFirst } from "./workspace.js";

document.title = "Verilog · kstep";
openFirst();
render(<App />, document.getElementById("app") ?? document.body);
