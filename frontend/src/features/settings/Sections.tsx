import "./Sections.css";
import type { Preview } from "../../api/types";
import { ColumnsSection } from "./ColumnsSection";
import type { SectionProps } from "./draft";
import { FreshnessSection } from "./FreshnessSection";
import { SpeedSection } from "./SpeedSection";
import { VersionSection } from "./VersionSection";

/** The settings that adding a list and editing it share. `look` asks the source what it has. */
export function Sections({ look, ...form }: SectionProps & { look: () => Promise<Preview> }) {
  return (
    <>
      <FreshnessSection {...form} />
      <ColumnsSection {...form} look={look} />
      <VersionSection {...form} />
      <SpeedSection {...form} />
    </>
  );
}
