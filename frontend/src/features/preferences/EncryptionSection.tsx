import { useMutation, useQuery } from "@tanstack/react-query";
import { http, unwrap } from "../../api/client";
import { FormError } from "../../ui/Field";
import { Switch } from "../../ui/Switch";
import { useAccounts } from "../signin/calls";
import { Section } from "./Section";

export function EncryptionSection() {
  const { data, error, refetch } = useQuery({
    queryKey: ["encryption"],
    queryFn: () => unwrap(http.GET("/api/encryption")),
  });
  const change = useMutation({
    mutationFn: (on: boolean) => unwrap(http.PUT("/api/encryption", { body: { on } })),
    onSettled: () => refetch(),
  });
  const hasKeychain = useAccounts().data?.keychainLasts;
  if (hasKeychain === false && !data?.on) {
    return (
      <Section
        title="Encryption"
        lead="Not available: it needs a keychain to keep the key in, and Satchel finds none."
      />
    );
  }
  const working = change.variables ? "Encrypting…" : "Decrypting…";
  return (
    <Section
      title="Encryption"
      lead="Locks your copies with a key in this computer’s keychain. Switching it on or off loses nothing."
      action={
        data && (
          <Switch
            label="Encrypt my copies"
            hint={change.isPending ? working : undefined}
            on={data.on}
            onChange={(on) => change.isPending || change.mutate(on)}
          />
        )
      }
    >
      <FormError message={(change.error ?? error)?.message} />
    </Section>
  );
}
