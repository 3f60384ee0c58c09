import { useMutation } from "@tanstack/react-query";
import { type ChangeEvent, type FormEvent, useState } from "react";
import { api } from "../../api/calls";
import { ApiError } from "../../api/client";
import type { NewList, Preview, Status } from "../../api/types";

/** An address that cannot be added until the person has chosen from its lists or given their go-ahead. */
export type Question = { wanted: NewList; preview: Preview };

/** How adding an address can end, apart from failing. */
export type AddOutcomes = { onAdded: (list: Status) => void; onQuestion: (question: Question) => void };

async function addOrAsk(wanted: NewList): Promise<Status | Question> {
  try {
    return await api.add(wanted);
  } catch (error) {
    const isQuestion = error instanceof ApiError && ["needs-choice", "needs-go-ahead"].includes(error.kind);
    if (!isQuestion) throw error;
    return { wanted, preview: await api.preview(wanted) };
  }
}

/** The state of a form that adds a list. `addressField` is spread on its Field. */
export function useAddList({ onAdded, onQuestion }: AddOutcomes, start = "", rest?: () => Omit<NewList, "url">) {
  const [address, setAddress] = useState(start);
  const add = useMutation({ mutationFn: async () => addOrAsk({ url: address, ...rest?.() }) });
  return {
    busy: add.isPending,
    submit(event: FormEvent) {
      event.preventDefault();
      if (add.isPending) return;
      add.mutate(undefined, { onSuccess: (result) => ("preview" in result ? onQuestion(result) : onAdded(result)) });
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
