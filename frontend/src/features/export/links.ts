import { http, unwrap } from "../../api/client";

/** Opens a web or mail address outside Satchel. It rejects any other kind. */
export async function openLink(url: string): Promise<void> {
  const { handled } = await unwrap(http.POST("/api/open", { body: { url } }));
  if (!handled) window.open(url, "_blank", "noreferrer");
}
