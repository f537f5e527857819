// FpML that is pasted or dropped goes in a POST, so that no party's name gets into an address.

const fpml = document.getElementById("fpml");

document.getElementById("query").addEventListener("paste", (event) => {
  const text = event.clipboardData.getData("text");
  if (!/^\s*</.test(text)) return;
  event.preventDefault();
  fpml.elements.file.value = "";
  fpml.elements.text.value = text;
  fpml.submit();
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
