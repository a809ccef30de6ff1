// Requests to the studio. Whatever goes wrong is thrown as Problems, with sentences for the user.

export class Problems extends Error {
  constructor(lines) {
    super(lines.join(" "));
    this.lines = lines;
  }
}

async function post(route, body, signal) {
  let response;
  try {
    response = await fetch(route, { method: "POST", body: body instanceof Blob ? body : JSON.stringify(body), signal });
  } catch (error) {
    throw signal?.aborted ? error : gone();
  }
  if (response.ok) return response;
  const answer = await response.json().catch(() => null);
  throw answer ? new Problems(answer.problems) : gone();
}

function gone() {
  return new Problems(["The studio has ended. Copy any unsaved text from here, and run gearcat studio again."]);
}

export async function ask(route, body = {}, signal = undefined) {
  return (await post(route, body, signal)).json();
}

// Yields the answers of long work as they come. Aborting the signal stops that work.
export async function* follow(route, body, signal) {
  const reader = (await post(route, body, signal)).body.pipeThrough(new TextDecoderStream()).getReader();
  for (let rest = ""; ;) {
    const { value, done } = await reader.read().catch((error) => Promise.reject(signal.aborted ? error : gone()));
    if (done) return;
    const lines = (rest + value).split("\n");
    rest = lines.pop();
    for (const answer of lines.map((line) => JSON.parse(line))) {
      signal.throwIfAborted();
      if (answer.problems) throw new Problems(answer.problems);
      yield answer;
    }
  }
}
