/** Long lists are shown a page at a time, which keeps the document small. */
import { useState } from "preact/hooks";
import { IconButton } from "./controls.js";
import { formatCount } from "./format.js";

/** A change of `filter` goes back to the first page. */
export function usePages<Item>(items: readonly Item[], size: number, noun: string, filter = "") {
  const [chosen, choose] = useState({ page: 0, filter });
  const wanted = chosen.filter === filter ? chosen.page : 0;
  const setPage = (page: number) => choose({ page, filter });
  const last = Math.max(0, Math.ceil(items.length / size) - 1);
  const page = Math.min(wanted, last);
  const start = page * size;
  const shown = items.slice(start, start + size);
  const pager = last > 0 && (
    <div class="pager">
      <span>
        {formatCount(start + 1)}–{formatCount(start + shown.length)} of {formatCount(items.length)}
      </span>
      <IconButton
        icon="previous"
        label={`Previous ${noun}`}
        inactive={page === 0}
        onClick={() => setPage(page - 1)}
      />
      <IconButton
        icon="next"
        label={`Next ${noun}`}
        inactive={page === last}
        onClick={() => setPage(page + 1)}
      />
    </div>
  );
  return { shown, start, pager };
}
