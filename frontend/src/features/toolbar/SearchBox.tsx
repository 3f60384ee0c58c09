import { Search, X } from "lucide-react";
import { useRef } from "react";
import { MODIFIER, useCommand } from "../../app/commands";
import { Button } from "../../ui/Button";
import { Input } from "../../ui/Field";
import { useView } from "../list/view";

export function SearchBox() {
  const { view, change } = useView();
  const input = useRef<HTMLInputElement>(null);
  const clear = () => {
    change({ search: "" });
    input.current?.focus();
  };
  useCommand("search", () => {
    input.current?.focus();
    input.current?.select();
  });

  return (
    <div className="search">
      <Search />
      <Input
        ref={input}
        type="search"
        aria-label="Search this list"
        placeholder="Search this list"
        value={view.search}
        onChange={(event) => change({ search: event.target.value })}
        onKeyDown={(event) => event.key === "Escape" && clear()}
      />
      {view.search ? (
        <Button variant="quiet" icon={X} aria-label="Clear the search" tabIndex={-1} onClick={clear} />
      ) : (
        <kbd>{MODIFIER} F</kbd>
      )}
    </div>
  );
}
