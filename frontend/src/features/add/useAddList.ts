import { useMutation } from "@tanstack/react-query";
import { type ChangeEvent, type FormEvent, useState } from "react";
import { api } from "../../api/calls";
import type { Status } from "../../api/types";

/** The state of a form that adds a list. `addressField` is spread on its Field. */
export function useAddList(onAdded: (list: Status) => void, name = "") {
  const [address, setAddress] = useState("");
  const add = useMutation({ mutationFn: () => api.add(address, name.trim()) });
  return {
    busy: add.isPending,
    submit(event: FormEvent) {
      event.preventDefault();
      if (!add.isPending) add.mutate(undefined, { onSuccess: onAdded });
    },
    addressField: {
      label: "Address of the list",
      placeholder: "https://",
      inputMode: "url" as const,
      autoFocus: true,
      value: address,
      readOnly: add.isPending,
      error: add.error?.message,
      onChange(event: ChangeEvent<HTMLInputElement>) {
        setAddress(event.target.value);
        add.reset();
      },
    },
  };
}
