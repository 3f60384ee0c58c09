import type { components } from "./schema";

type Schemas = components["schemas"];

export type Changes = Schemas["Changes"];
export type Choice = Schemas["Choice"];
export type Column = Schemas["Column"];
export type Destination = Schemas["Destination"];
export type Facet = Schemas["Facet"];
export type FacetRequest = Schemas["FacetRequest"];
export type Field = Schemas["Field"];
export type Filter = Schemas["Filter"];
export type Hit = Schemas["Hit"];
export type Layout = Schemas["Layout"];
export type ListHits = Schemas["ListHits"];
export type NewList = Schemas["NewList"];
export type Order = Schemas["Order"];
export type Overview = Schemas["Overview"];
export type Page = Schemas["Page"];
export type Place = Schemas["Place"];
export type Preview = Schemas["Preview"];
export type Progress = Schemas["Progress"];
export type Row = Schemas["Row"];
export type Settings = Schemas["Settings"];
export type Spec = Schemas["Spec"];
export type Status = Schemas["Status"];
export type Value = Schemas["Value"];
export type View = Schemas["View"];
export type ViewDraft = Schemas["ViewDraft"];
