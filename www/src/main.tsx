import { render } from "preact";
import "../styles/page.css";
import { App } from "./app.js";
import { restoreDraft } from "./check/state.js";
import { restoreTheme } from "./common/theme.js";
import { followAddress } from "./route.js";

restoreTheme();
restoreDraft();
followAddress();
render(<App />, document.getElementById("app") ?? document.body);
