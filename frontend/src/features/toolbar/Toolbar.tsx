import "./Toolbar.css";
import type { Status } from "../../api/types";
import { DemoSwitch } from "../demo/DemoSwitch";
import { SearchBox } from "./SearchBox";
import { SystemColumns } from "./SystemColumns";

export function Toolbar({ list }: { list: Status }) {
  return (
    <div className="toolbar">
      <SearchBox />
      <SystemColumns list={list} />
      {list.demo && <DemoSwitch connected={list.demo.connected} />}
    </div>
  );
}
