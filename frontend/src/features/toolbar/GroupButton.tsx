import { Rows3 } from "lucide-react";
import { useState } from "react";
import { Button } from "../../ui/Button";
import { Popover } from "../../ui/floating";
import { ColumnChoice } from "../filters/ColumnChoice";
import { findColumn } from "../filters/chips";
import { useColumns, useView, type View } from "../list/view";

export function GroupButton() {
  const { view, change } = useView();
  const [open, setOpen] = useState(false);
  const title = findColumn(useColumns(), view.group)?.title ?? view.group;
  const regroup = (part: Partial<View>) => {
    change({ toggled: [], ...part });
    setOpen(false);
  };
  const words = view.group ? `Grouped by ${title}` : "Group";
  return (
    <Popover
      label="Group by a column"
      align="end"
      open={open}
      onOpenChange={setOpen}
      trigger={
        <Button icon={Rows3} aria-label={words} title={words} data-active={view.group !== ""}>
          <span className="truncate">{view.group ? title : words}</span>
        </Button>
      }
    >
      <ColumnChoice current={view.group} onPick={({ id }) => regroup({ group: id, groupsOpen: false })} />
      {view.group && (
        <div className="popover-row group-actions">
          <Button onClick={() => regroup({ groupsOpen: true })}>Open all</Button>
          <Button onClick={() => regroup({ groupsOpen: false })}>Close all</Button>
          <Button onClick={() => regroup({ group: "", groupsOpen: false })}>Ungroup</Button>
        </div>
      )}
    </Popover>
  );
}
