// Serves a db.json with json-server on loopback and prints the origin: node json-server.cjs FILE PORT
const jsonServer = require("json-server");

const [file, port] = process.argv.slice(2);
const server = jsonServer
  .create()
  .use(jsonServer.defaults({ logger: false }), jsonServer.router(file))
  .listen(Number(port), "127.0.0.1", () => console.log(`http://127.0.0.1:${server.address().port}`));
