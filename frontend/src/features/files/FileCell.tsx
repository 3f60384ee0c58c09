import { Highlighted } from "../../ui/Highlighted";
import type { ListedFile } from "./listed";
import { STANDINGS } from "./standings";
import { Thumbnail } from "./Thumbnail";
import { useFile } from "./useFile";

/** The files of a grid cell, each with its picture or the sign of how it stands. */
export function FileCell({ files }: { files: ListedFile[] }) {
  // biome-ignore lint/suspicious/noArrayIndexKey: a cell can name a file twice
  return files.map((file, index) => <CellFile key={index} file={file} />);
}

function CellFile({ file }: { file: ListedFile }) {
  const { standing } = useFile(file);
  const { icon: Icon, words } = STANDINGS[standing];
  return (
    <span className="cell-file" data-standing={standing} title={[file.name, words].filter(Boolean).join(" · ")}>
      {file.looksLikePicture ? <Thumbnail file={file} fit="cell" /> : <Icon className="cell-icon" />}
      <Highlighted text={file.name} />
    </span>
  );
}
