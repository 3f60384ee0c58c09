import "./Palette.css";
import { useState } from "react";
import type { Status } from "../../api/types";
import { useCommand } from "../../app/commands";
import { later } from "../../ui/later";

const PaletteDialog = later(() => import("./PaletteDialog"), "PaletteDialog");

/** Finds a row, a list or a view from anywhere. What it finds is in the order of `lists`. */
export function Palette({ lists }: { lists: Status[] }) {
  const [open, setOpen] = useState(false);
  useCommand("palette", () => setOpen(true));
  return open && <PaletteDialog lists={lists} onClose={() => setOpen(false)} />;
}
