// Cancels a navigation that is meant for another program, such as tel: or a meeting link. Chromium
// would start that program, or ask in a dialog that nobody sees and that swallows all later input.
{
  const { setTimeout } = window;
  let latest;
  let staying = false;

  // Playwright hears of a form's navigation before it is cancelled, and waits until there is one.
  const stay = () => {
    staying = true;
    history.replaceState(history.state, '');
    staying = false;
  };

  window.navigation?.addEventListener('navigate', (event) => {
    if (staying) return event.stopImmediatePropagation();
    latest = event;
    if (!/^(https?|about|blob|data|javascript):/.test(event.destination.url)) event.preventDefault();
    if (event.formData || event.sourceElement?.matches('form,button,input')) {
      setTimeout(() => latest === event && event.defaultPrevented && stay());
    }
  });
}
