// Talking to rip. Every path is relative, so that it keeps the secret that is in the page's address.

const GONE = "The workbench has stopped. Run 'rip workbench' again, and open the address that it prints.";

export async function ask(path, body, method = "POST") {
  const isJson = body !== undefined && !(body instanceof Blob);
  const request = { method, body: isJson ? JSON.stringify(body) : body };
  if (isJson) request.headers = { "Content-Type": "application/json" };
  const answer = await fetch(path, request).catch(() => {
    throw new Error(GONE);
  });
  if (answer.headers.get("Content-Type") !== "application/json") {
    if (!answer.ok) throw new Error(await answer.text());
    return { blob: await answer.blob(), ...JSON.parse(answer.headers.get("X-Facts") ?? "{}") };
  }
  const said = await answer.json();
  if (!answer.ok) throw Object.assign(new Error(said.error), { field: said.field });
  return said;
}

// What rip offers: its fields, screens and formats, and the stored work.
export const setup = await ask("setup", undefined, "GET").catch((error) => {
  document.getElementById("error").textContent = error.message;
  document.body.ariaBusy = false;
  throw error;
});
