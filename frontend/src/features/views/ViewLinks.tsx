import "./Views.css";
import { Bookmark, Cloud } from "lucide-react";
import type { Status } from "../../api/types";
import { goTo } from "../../app/navigation";
import { plural } from "../../format/words";
import { useOpenViewId } from "./openView";

/** A list's views, for the sidebar. A source may define many, so those show only under the open list. */
export function ViewLinks({ list, current, onGo }: { list: Status; current: boolean; onGo: () => void }) {
  const openId = useOpenViewId();
  const listed = list.views.filter((view) => current || !view.fromSource);
  const skipped = listed.filter((view) => view.skipped);
  if (listed.length === 0) return null;
  return (
    <fieldset className="view-links" aria-label={`Views of ${list.name}`}>
      {listed
        .filter((view) => !view.skipped)
        .map(({ id, name, fromSource }) => (
          <button
            key={id}
            type="button"
            aria-current={current && id === openId}
            title={fromSource ? `${name}, from ${list.source}` : name}
            onClick={() => {
              goTo({ listId: list.id, viewId: id });
              onGo();
            }}
          >
            {fromSource ? <Cloud /> : <Bookmark />}
            <span className="truncate">{name}</span>
          </button>
        ))}
      {skipped.length > 0 && (
        <details>
          <summary>{plural(skipped.length, "view")} skipped</summary>
          {skipped.map((view) => (
            <p key={view.id}>
              <strong>{view.name}</strong> {view.skipped}
            </p>
          ))}
        </details>
      )}
    </fieldset>
  );
}
