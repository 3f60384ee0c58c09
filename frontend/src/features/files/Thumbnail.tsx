import "./Files.css";
import { File, ImageOff } from "lucide-react";
import type { ListedFile } from "./listed";
import { STANDINGS } from "./standings";
import { type Fit, useThumbnail } from "./useFile";

/** A file's picture or, in the same space, why there is none. */
export function Thumbnail({ file, fit }: { file: ListedFile; fit: Fit }) {
  const { source, waiting, standing } = useThumbnail(file, fit);
  const noPreview = { icon: file.looksLikePicture ? ImageOff : File, words: "No preview" };
  const { icon: Icon, words } =
    standing === "stored" || (fit === "card" && !file.looksLikePicture) ? noPreview : STANDINGS[standing];
  return (
    <span className="thumbnail" data-fit={fit}>
      {source ? (
        <img src={source} alt={fit === "cell" || fit === "card" ? "" : file.name} draggable={false} />
      ) : (
        !waiting && (
          <>
            <Icon />
            {fit !== "cell" && words}
          </>
        )
      )}
    </span>
  );
}
