// FpML and confirmations go in a POST, so that no party's name gets into an address.

const fpml = document.getElementById("fpml");
const confirmation = document.getElementById("confirmation");
const LONGEST_PHRASE = 300;

function send(box, text) {
  box.value = text;
  box.form.submit();
}

document.getElementById("query").addEventListener("paste", (event) => {
  const text = event.clipboardData.getData("text").trim();
  if (text.startsWith("<")) {
    event.preventDefault();
    fpml.elements.file.value = "";
    send(fpml.elements.text, text);
  } else if (/[\r\n]/.test(text) || text.length > LONGEST_PHRASE) {
    event.preventDefault();
    send(confirmation.elements.query, text);
  }
});

const hasFiles = (event) => event.dataTransfer.types.includes("Files");
document.addEventListener("dragover", (event) => hasFiles(event) && event.preventDefault());
document.addEventListener("drop", (event) => {
  if (!hasFiles(event)) return;
  event.preventDefault();
  if (event.dataTransfer.files.length > 1) return alert("Drop one file. For several, upload a zip under Files.");
  fpml.elements.file.files = event.dataTransfer.files;
  fpml.submit();
});
