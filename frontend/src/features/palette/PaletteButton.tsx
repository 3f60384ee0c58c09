import "./Palette.css";
import { Search } from "lucide-react";
import { MODIFIER, sendCommand } from "../../app/commands";

export function PaletteButton() {
  return (
    <button type="button" className="palette-button" onClick={() => sendCommand("palette")}>
      <Search />
      <span className="truncate">Find in all lists</span>
      <kbd aria-hidden>{MODIFIER} K</kbd>
    </button>
  );
}
