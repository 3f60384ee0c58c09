import { useMutation, useQuery } from "@tanstack/react-query";
import { type FormEvent, useState } from "react";
import { http, unwrap } from "../../api/client";
import type { Network } from "../../api/types";
import { Button } from "../../ui/Button";
import { Field, FormError } from "../../ui/Field";
import { useToast } from "../../ui/Toast";
import { Section } from "./Section";

export function NetworkSection() {
  const toast = useToast();
  const { data, error, refetch } = useQuery({ queryKey: ["network"], queryFn: () => unwrap(http.GET("/api/network")) });
  const [edits, setEdits] = useState<Partial<Network>>();
  const { proxy = "", caFile = "" } = { ...data, ...edits };
  const save = useMutation({
    mutationFn: () => unwrap(http.PUT("/api/network", { body: { proxy: proxy.trim(), caFile: caFile.trim() } })),
    async onSuccess() {
      await refetch();
      setEdits(undefined);
      toast({ tone: "success", title: "Network settings saved", detail: "They apply from the next refresh." });
    },
  });
  const submit = (event: FormEvent) => {
    event.preventDefault();
    if (!save.isPending) save.mutate();
  };
  return (
    <Section title="Network" lead="Some company networks need these. Your IT department can tell you what to enter.">
      <FormError message={error?.message} />
      {data && (
        <form className="network" onSubmit={submit}>
          <Field
            label="Proxy"
            inputMode="url"
            placeholder="Such as http://proxy.example.com:8080"
            value={proxy}
            onChange={({ target }) => setEdits({ ...edits, proxy: target.value })}
          />
          <Field
            label="Extra certificates to trust (CA file)"
            placeholder="The full path of a .pem or .crt file"
            value={caFile}
            onChange={({ target }) => setEdits({ ...edits, caFile: target.value })}
            action={
              <Button type="submit" busy={save.isPending}>
                Save
              </Button>
            }
          />
        </form>
      )}
      <FormError message={save.error?.message} />
    </Section>
  );
}
