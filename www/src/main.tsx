import { render } from "preact";
import "../styles/page.css";
import { App } from "./app.js";
import { restoreRace } from "./race/state.js";
import { followAddress } from "./route.js";

followAddress();
render(<App />, document.getElementById("app") ?? document.body);
void restoreRace();
