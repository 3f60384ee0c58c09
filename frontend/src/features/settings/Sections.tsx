import "./Sections.css";
import type { Preview, Status } from "../../api/types";
import { ColumnsSection } from "./ColumnsSection";
import type { SectionProps } from "./draft";
import { AllowedSites, FilesSection } from "./FilesSection";
import { FreshnessSection } from "./FreshnessSection";
import { SpeedSection } from "./SpeedSection";
import { VersionSection } from "./VersionSection";

/** The settings that adding a list and editing it share. `look` asks the source what it has. */
export function Sections({ look, list, ...form }: SectionProps & { look: () => Promise<Preview>; list?: Status }) {
  return (
    <>
      <FreshnessSection {...form} />
      <FilesSection {...form} />
      {list && <AllowedSites list={list} />}
      <ColumnsSection {...form} look={look} />
      <VersionSection {...form} />
      <SpeedSection {...form} />
    </>
  );
}
