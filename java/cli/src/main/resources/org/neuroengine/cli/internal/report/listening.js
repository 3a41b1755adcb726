const form = document.querySelector("form");
form.addEventListener("submit", (event) => {
  event.preventDefault();
  const answers = [...form.querySelectorAll("fieldset")].map((set) => Number(set.querySelector(":checked")?.value ?? -1));
  const saved = JSON.stringify({ format_version: 1, listening_test: form.dataset.test, answers });
  const link = document.createElement("a");
  link.href = URL.createObjectURL(new Blob([saved], { type: "application/json" }));
  link.download = `answers-${form.dataset.test}.json`;
  link.click();
  form.querySelector("output").value = `Saved ${answers.filter((answer) => answer >= 0).length} of ${answers.length} answers.`;
});
