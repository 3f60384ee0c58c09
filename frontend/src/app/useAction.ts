import { useMutation } from "@tanstack/react-query";
import { useToast } from "../ui/Toast";

/** A call made for the person. If it fails, a toast titled `failure` says why. */
export function useAction<Result, Input = void>(
  failure: string,
  call: (input: Input) => Promise<Result>,
  onSuccess?: (result: Result) => void,
  mutationKey?: string[],
) {
  const toast = useToast();
  return useMutation({
    mutationKey,
    mutationFn: call,
    onSuccess,
    onError: (error) => toast({ tone: "danger", title: failure, detail: error.message }),
  });
}
