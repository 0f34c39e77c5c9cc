/** Without this script, or with a modifier key, each link simply leads to the coin's page. */
for (const link of document.querySelectorAll<HTMLElement>('[data-opens]')) {
  link.addEventListener('click', (event) => {
    const drawer = document.getElementById(link.dataset.opens ?? '');
    if (!(drawer instanceof HTMLDialogElement) || event.ctrlKey || event.metaKey || event.shiftKey) return;
    event.preventDefault();
    drawer.showModal();
  });
}

for (const drawer of document.querySelectorAll('dialog')) {
  drawer.addEventListener('click', ({ target }) => {
    // Its content fills it, so a click on the dialog itself is on the backdrop.
    if (target === drawer || target === drawer.querySelector('button')) drawer.close();
  });
}
