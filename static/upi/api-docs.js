const root = document.getElementById("api");

SwaggerUIBundle({
  domNode: root,
  url: root.dataset.url,
  validatorUrl: null, // it would call another host
  syntaxHighlight: false,
  tryItOutEnabled: true,
  defaultModelsExpandDepth: 0,
  requestInterceptor(request) {
    request.headers["X-CSRFToken"] = root.dataset.csrfToken;
    return request;
  },
});
