import { render } from "preact";
import "../styles/page.css";
import { App } from "./app.js";
import { restoreDraft } from "./check/state.js";
import { followAddress } from "./route.js";

restoreDraft();
followAddress();
render(<App />, document.getElementById("app") ?? document.body);
