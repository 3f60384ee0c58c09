import "./Sections.css";
import type { Preview } from "../../api/types";
import { ColumnsSection } from "./ColumnsSection";
import type { SectionProps } from "./draft";
import { SpeedSection } from "./SpeedSection";

/** The settings that adding a list and editing it share. `look` asks the source what it has. */
export function Sections({ look, ...form }: SectionProps & { look: () => Promise<Preview> }) {
  return (
    <>
      <ColumnsSection {...form} look={look} />
      <SpeedSection {...form} />
    </>
  );
}
