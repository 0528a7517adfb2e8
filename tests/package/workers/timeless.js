/** Has a clock that stands still, so its slices never end, as if a step overran. */
import "./serve.js";

performance.now = () => 0;
