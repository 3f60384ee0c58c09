import { Info, LockOpen, UserLock } from "lucide-react";
import { Banner } from "../../ui/Banner";
import { FormError } from "../../ui/Field";

export function NoKeychain() {
  return (
    <Banner tone="info" icon={Info} title="No keychain to keep passwords in.">
      A sign-in lasts until Satchel closes. Your copies stay.
    </Banner>
  );
}

/** The form cannot be sent until the box is ticked. */
export function PlainHttp({ host, allowed }: { host: string; allowed?: boolean }) {
  return (
    <>
      <Banner tone="warning" icon={LockOpen} title="This connection is not encrypted.">
        Others on the network could read your sign-in on its way to {host}. If the site also answers at https://, cancel
        and use that address.
      </Banner>
      <label className="setting-check">
        <input type="checkbox" name="allowHttp" defaultChecked={allowed} required />I trust this network. Send it
        unencrypted.
      </label>
    </>
  );
}

/** Why a sign-in failed. A missing approval is not the person's mistake, so it does not look like one. */
export function Refusal({ error }: { error?: Error }) {
  if (!error || !/needs admin approval/i.test(error.message)) return <FormError message={error?.message} />;
  return (
    <Banner tone="warning" icon={UserLock} title="One step for your administrator.">
      {error.message}
    </Banner>
  );
}
