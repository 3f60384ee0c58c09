import "./Gallery.css";
import { LayoutGrid, Table2 } from "lucide-react";
import { api } from "../../api/calls";
import { listQuery } from "../../api/listQuery";
import type { Status } from "../../api/types";
import { useListQuery } from "../../api/useListQuery";
import { Button } from "../../ui/Button";
import { filesIn, holdsFiles } from "../files/listed";
import { useColumns, useView } from "../list/view";

const SAMPLED_ROWS = 200;

/** Whether the rows show as a gallery. One whose pictures have gone is a table again. */
export function useIsGallery(): boolean {
  const columns = useColumns();
  return Boolean(useView().view.layout.gallery) && (columns.length === 0 || columns.some(holdsFiles));
}

/** Chooses between the table and the gallery, where a list has pictures. */
export function LayoutSwitch({ list }: { list: Status }) {
  const { view, change } = useView();
  const columns = useColumns();
  const isGallery = useIsGallery();
  const hasImageColumn = columns.some(({ type }) => type === "image");
  const worthSampling = !hasImageColumn && columns.some(holdsFiles);
  const sampling = listQuery(list, ["has-pictures", worthSampling], async (signal) => {
    if (!worthSampling) return false;
    const page = await api.rows(list.id, { spec: {}, offset: 0, limit: SAMPLED_ROWS }, signal);
    return page.rows.some((row) => filesIn(page, row).some((file) => file.looksLikePicture));
  });
  const { data: hasPictureFiles } = useListQuery(list, sampling);
  if (!isGallery && !hasImageColumn && !hasPictureFiles) return null;

  const choice = (name: string, gallery: boolean) => ({
    title: name,
    "aria-label": name,
    "aria-pressed": gallery === isGallery,
    onClick: () => change({ layout: { ...view.layout, gallery } }),
  });
  return (
    <fieldset className="layout-switch" aria-label="Layout">
      <Button icon={Table2} {...choice("Table", false)} />
      <Button icon={LayoutGrid} {...choice("Gallery", true)} />
    </fieldset>
  );
}
