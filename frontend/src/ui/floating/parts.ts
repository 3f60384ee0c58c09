export * from "./Dialog";
export * from "./Menu";
export * from "./PointMenu";
export * from "./Popover";
export * from "./Toasts";
