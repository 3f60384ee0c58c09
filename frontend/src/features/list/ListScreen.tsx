import "./ListScreen.css";
import { useEffect } from "react";
import { api } from "../../api/calls";
import type { Status } from "../../api/types";
import { DemoSwitch } from "../demo/DemoSwitch";
import { Toolbar } from "../toolbar/Toolbar";
import { Banners } from "./Banners";
import { Browser } from "./Browser";
import { Header } from "./Header";
import { NoRows } from "./NoRows";
import { useRefresh } from "./useRefresh";
import { ViewProvider } from "./view";

/** Everything beside the sidebar, for one list. */
export function ListScreen({ list }: { list: Status }) {
  const refresh = useRefresh(list);
  useEffect(() => {
    // The copy shows either way, and a refresh that fails comes back as the list's state.
    api.open(list.id).catch(() => {});
  }, [list.id]);

  return (
    <main className="list">
      <ViewProvider list={list}>
        <Header list={list} onRefresh={refresh} />
        {list.demo && (
          <div className="list-demo">
            <DemoSwitch connected={list.demo.connected} />
          </div>
        )}
        {list.rows > 0 && <Toolbar list={list} />}
        {/* Below the toolbar, so that a banner never moves a control from under the pointer. */}
        <Banners list={list} />
        {list.rows > 0 ? <Browser list={list} /> : <NoRows list={list} onRefresh={refresh} />}
      </ViewProvider>
    </main>
  );
}
