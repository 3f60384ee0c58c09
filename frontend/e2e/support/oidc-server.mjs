// The real oidc-provider, with a list at /parts that answers only to the tokens that it gave out.
import { once } from "node:events";
import { createServer } from "node:http";
import Provider from "oidc-provider";

const server = createServer().listen(0, "127.0.0.1");
await once(server, "listening");
const origin = `http://127.0.0.1:${server.address().port}`;
console.log(origin);

const provider = new Provider(origin, {
  features: { deviceFlow: { enabled: true } },
  clients: [
    {
      client_id: "satchel",
      application_type: "native",
      token_endpoint_auth_method: "none",
      redirect_uris: ["http://127.0.0.1/callback"],
      grant_types: ["authorization_code", "refresh_token", "urn:ietf:params:oauth:grant-type:device_code"],
    },
  ],
});
const signInPages = provider.callback();

server.on("request", async (request, response) => {
  if (!request.url.startsWith("/parts")) return signInPages(request, response);
  const token = await provider.AccessToken.find(request.headers.authorization?.replace("Bearer ", ""));
  if (!token) return response.writeHead(401, { "WWW-Authenticate": "Bearer" }).end();
  response.setHeader("Content-Type", "application/json");
  response.end(JSON.stringify([{ id: 1, name: `Part for ${token.accountId}` }]));
});
