import type { components } from "./schema";

type Schemas = components["schemas"];

export type Column = Schemas["Column"];
export type Field = Schemas["Field"];
export type Order = Schemas["Order"];
export type Overview = Schemas["Overview"];
export type Page = Schemas["Page"];
export type Progress = Schemas["Progress"];
export type Row = Schemas["Row"];
export type Spec = Schemas["Spec"];
export type Status = Schemas["Status"];
