-- LoopW for Neovim 0.7 or later. Copy this file to ~/.config/nvim/plugin/.
local server = { name = "loopw", cmd = { "loopw", "lsp" } }
local client

vim.api.nvim_create_autocmd({ "BufRead", "BufNewFile" }, { pattern = { "*.loop", "*.theory" }, command = "set filetype=loopw" })
vim.api.nvim_create_autocmd("FileType", {
  pattern = "loopw",
  callback = function(event)
    vim.bo.commentstring = "// %s"
    if not (client and vim.lsp.get_client_by_id(client)) then
      client = (vim.lsp.start or vim.lsp.start_client)(server)
    end
    if client then
      vim.lsp.buf_attach_client(event.buf, client)
    end
    vim.keymap.set("n", "K", vim.lsp.buf.hover, { buffer = true })
    vim.keymap.set("n", "gd", vim.lsp.buf.definition, { buffer = true })
    vim.keymap.set("n", "gO", vim.lsp.buf.document_symbol, { buffer = true })
    vim.keymap.set("n", "grr", vim.lsp.buf.references, { buffer = true })
    vim.keymap.set("n", "grn", vim.lsp.buf.rename, { buffer = true })
    vim.bo.omnifunc = "v:lua.vim.lsp.omnifunc"
    vim.api.nvim_buf_create_user_command(event.buf, "LoopwFormat", function()
      (vim.lsp.buf.format or vim.lsp.buf.formatting_sync)()
    end, {})
  end,
})
