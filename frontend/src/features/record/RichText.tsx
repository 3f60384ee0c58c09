import "./RichText.css";
import { createElement, Fragment, type ReactNode, useMemo } from "react";
import { Highlighted } from "../../ui/Highlighted";
import { Link } from "./Link";

const KEPT = /^(p|div|b|strong|i|em|u|s|del|sub|sup|ul|ol|li|blockquote|pre|code|table|thead|tbody|tfoot|tr|th|td)$/;

// The markup is rebuilt from known elements, so no attribute of the source's reaches the page and nothing is fetched.
function rebuild(node: Node): ReactNode {
  if (!(node instanceof Element)) return node instanceof Text ? <Highlighted text={node.data} /> : null;
  const tag = node.localName;
  const children = createElement(Fragment, null, ...Array.from(node.childNodes, rebuild));
  if (tag === "br" || tag === "hr") return createElement(tag);
  if (tag === "a") return <Link address={node.getAttribute("href") ?? ""}>{children}</Link>;
  if (tag === "img") {
    return <Link address={node.getAttribute("src") ?? ""}>[{node.getAttribute("alt") || "Picture"}]</Link>;
  }
  if (/^h[1-6]$/.test(tag)) return <h3>{children}</h3>;
  const spans = node instanceof HTMLTableCellElement ? { colSpan: node.colSpan, rowSpan: node.rowSpan } : null;
  return KEPT.test(tag) ? createElement(tag, spans, children) : children;
}

export function RichText({ html }: { html: string }) {
  const content = useMemo(() => rebuild(new DOMParser().parseFromString(html, "text/html").body), [html]);
  return <div className="rich-text">{content}</div>;
}
