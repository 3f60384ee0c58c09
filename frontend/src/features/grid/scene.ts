import { createContext, use } from "react";
import type { Order } from "../../api/types";
import type { ShownColumn } from "./columns";
import type { Marks } from "./RowMark";
import type { Stretch } from "./stretch";

type Scene = {
  stretch: Stretch;
  columns: ShownColumn[];
  listKey: readonly string[];
  sort: Order[];
  marks?: Marks;
  isSelected: (line: number) => boolean;
};

/** What every cell and header draws from, so that all of them change in the same frame. */
export const SceneContext = createContext<Scene | undefined>(undefined);

export function useScene(): Scene {
  const scene = use(SceneContext);
  if (!scene) throw new Error("useScene needs a LineGrid above it");
  return scene;
}
